//go:build e2e

package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// awaitRows waits for the first rows of the screen, without their trailing spaces.
func (r *running) awaitRows(t *testing.T, rows ...string) {
	t.Helper()
	for row, want := range rows {
		r.awaitRow(t, row, want)
	}
}

// lcddClient is a client of LCDd that has one screen, named s, in the foreground.
type lcddClient struct {
	conn    net.Conn
	replies await.Buffer
	rows    int // how many rows have a widget
}

// startLCDd runs LCDd on the panel's line. Each setting is a line of the driver's section, such as "Size=20x4".
func startLCDd(t *testing.T, panel *running, driver string, settings ...string) *lcddClient {
	t.Helper()
	daemon, err := exec.LookPath("LCDd")
	must(t, err)
	drivers, _ := filepath.Glob(filepath.Join(daemon, "../../lib/*/lcdproc"))
	if len(drivers) == 0 {
		t.Fatalf("no drivers beside %s", daemon)
	}
	me, err := user.Current()
	must(t, err)
	port, config := freePort(t), filepath.Join(t.TempDir(), "LCDd.conf")
	must(t, os.WriteFile(config, fmt.Appendf(nil, `[server]
DriverPath=%s/
Driver=%s
Bind=127.0.0.1
Port=%d
User=%s
ServerScreen=no
Heartbeat=off
[%[2]s]
Device=%[5]s
%s
`, drivers[0], driver, port, me.Username, panel.line, strings.Join(settings, "\n")), 0o600))
	spawn(t, daemon, "-f", "-c", config)

	c := &lcddClient{conn: dial(t, fmt.Sprint("127.0.0.1:", port))}
	go c.replies.Copy(c.conn)
	c.send(t, "hello")
	c.replies.Contains(t, "connect LCDproc")
	c.send(t, "screen_add s", "screen_set s -priority foreground -heartbeat off")
	return c
}

// send sends commands of LCDd's own protocol.
func (c *lcddClient) send(t *testing.T, commands ...string) {
	t.Helper()
	_, err := fmt.Fprintln(c.conn, strings.Join(commands, "\n"))
	must(t, err)
}

// show has LCDd draw the rows, from the top.
func (c *lcddClient) show(t *testing.T, rows ...string) {
	t.Helper()
	for ; c.rows < len(rows); c.rows++ {
		c.send(t, fmt.Sprintf("widget_add s row%d string", c.rows))
	}
	for row, text := range rows {
		c.send(t, fmt.Sprintf("widget_set s row%d 1 %d %q", row, row+1, text))
	}
}

// claimKeys asks for keys by LCDd's names, such as Up. LCDd takes commands in order, so it has taken this one once
// the rows of a later show are on the panel.
func (c *lcddClient) claimKeys(t *testing.T, keys ...string) {
	t.Helper()
	c.send(t, "client_add_key -exclusively "+strings.Join(keys, " "))
}

// awaitKey waits until LCDd has passed on a key that the client has claimed.
func (c *lcddClient) awaitKey(t *testing.T, key string) {
	t.Helper()
	c.replies.Contains(t, "key "+key+"\n")
}

// startLCD4Linux runs lcd4linux on the panel's line. The display is the body of its Display section without the
// port, such as "Driver 'SimpleLCD'\nSize '20x4'". The layout has the widgets and a Layout named main.
func startLCD4Linux(t *testing.T, panel *running, display, layout string) {
	t.Helper()
	dir := t.TempDir()
	config := filepath.Join(dir, "lcd4linux.conf")
	text := fmt.Appendf(nil, "Display panel {\nPort '%s'\n%s\n}\n%s\nDisplay 'panel'\nLayout 'main'\n",
		panel.line, display, layout)
	must(t, os.WriteFile(config, text, 0o600))
	// It would otherwise connect to this machine's D-Buses.
	noBus := "_BUS_ADDRESS=unix:path=" + filepath.Join(dir, "none")
	spawn(t, "env", "DBUS_SESSION"+noBus, "DBUS_SYSTEM"+noBus, "lcd4linux", "-F", "-q", "-f", config)
}

// lcd4linuxRows returns a layout that shows the rows. Each place is a further line of the Layout section, such as
// "Row4.Col1 'level'", whose widget the caller appends to the result.
func lcd4linuxRows(rows []string, places ...string) string {
	var widgets strings.Builder
	for row, text := range rows {
		fmt.Fprintf(&widgets, "Widget row%d {\nclass 'Text'\nexpression '%s'\nwidth %d\n}\n", row, text, len(text))
		places = append(places, fmt.Sprintf("Row%d.Col1 'row%d'", row+1, row))
	}
	return fmt.Sprintf("%sLayout main {\n%s\n}\n", &widgets, strings.Join(places, "\n"))
}
