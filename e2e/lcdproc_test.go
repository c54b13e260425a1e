//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

func TestLCDdDrivesKube(t *testing.T) {
	panel := run(t, "kube")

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
Driver=serialPOS
Bind=127.0.0.1
Port=%d
User=%s
ServerScreen=no
Heartbeat=off
[serialPOS]
Device=%s
Size=20x2
Type=Epson
Speed=9600
`, drivers[0], port, me.Username, panel.line), 0o600))
	spawn(t, daemon, "-f", "-c", config)

	client := dial(t, fmt.Sprint("127.0.0.1:", port))
	fmt.Fprintln(client, "hello")
	var greeting await.Buffer
	go greeting.Copy(client)
	greeting.Contains(t, "connect LCDproc")
	fmt.Fprint(client, `screen_add till
screen_set till -priority foreground -heartbeat off
widget_add till item string
widget_add till total string
widget_set till item 1 1 "Espresso 1.20"
widget_set till total 5 2 "TOTAL 12.50"
`)
	panel.awaitRow(t, 0, "Espresso 1.20")
	panel.awaitRow(t, 1, "    TOTAL 12.50")

	fmt.Fprintln(client, `widget_set till total 5 2 "TOTAL 13.70"`)
	panel.awaitRow(t, 1, "    TOTAL 13.70")
}
