//go:build e2e

package e2e

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

const anyPort = "tcp-listen://127.0.0.1:0"

// serveProcess is `faceplate serve`.
type serveProcess struct {
	*process
	url string
}

func panelTable(name, model, line, set string) string {
	return fmt.Sprintf("[[panel]]\nname = %q\nmodel = %q\nline = %q\nset = { %s }\n", name, model, line, set)
}

func writeConfig(t *testing.T, dir, state string, tables ...string) string {
	t.Helper()
	path := filepath.Join(dir, "plant.toml")
	config := fmt.Appendf(nil, "http = '127.0.0.1:0'\nstate = %q\n%s", state, strings.Join(tables, ""))
	must(t, os.WriteFile(path, config, 0o600))
	return path
}

func startServe(t *testing.T, dir, state string, tables ...string) *serveProcess {
	t.Helper()
	p := spawn(t, binary, "serve", writeConfig(t, dir, state, tables...))
	return &serveProcess{p, p.printed(t, "page")}
}

func (s *serveProcess) panel(name string) *running {
	return &running{process: s.process, api: s.url + "api/v1/panels/" + name}
}

func (s *serveProcess) get(t *testing.T, route string) string {
	t.Helper()
	response, err := http.Get(s.url + route)
	must(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(t, err)
	if response.StatusCode != http.StatusOK {
		t.Fatalf("GET %s: %s", route, response.Status)
	}
	return string(body)
}

func (s *serveProcess) awaitAt(t *testing.T, route, want string) {
	t.Helper()
	await.Equal(t, route, want, func() string {
		if body := s.get(t, route); !strings.Contains(body, want) {
			return body
		}
		return want
	})
}

// servedBus returns a host's bus on the line of the first panel.
func servedBus(t *testing.T, s *serveProcess) *host.Bus {
	t.Helper()
	bus := host.NewBus(s.printed(t, "line"), host.Options{Timeout: await.Patience})
	t.Cleanup(func() { bus.Close() })
	return bus
}

func TestServe99QTERMsInMultidrop(t *testing.T) {
	const units = 99
	digitKeys := []string{"k42", "k33", "k32", "k31", "k23", "k22", "k21", "k13", "k12", "k11"}
	var tables []string
	for n := 1; n <= units; n++ {
		settings := fmt.Sprint("mode = 'multidrop', address = ", n)
		tables = append(tables, panelTable(fmt.Sprint("u", n), "qterm4", "pty:bus", settings))
	}
	s := startServe(t, t.TempDir(), "eeprom", tables...)
	bus, drivers := servedBus(t, s), map[int]*host.QTERM{}
	for n := 1; n <= units; n++ {
		p, err := bus.Open(t.Context(), "qterm4", "mode=multidrop", fmt.Sprint("address=", n))
		must(t, err)
		must(t, p.Show(t.Context(), fmt.Sprint("Unit ", n)))
		drivers[n] = p.(*host.QTERM)
	}
	for n := 1; n <= units; n++ {
		unit := s.panel(fmt.Sprint("u", n))
		unit.awaitRow(t, 0, fmt.Sprint("Unit ", n))
		for _, key := range []string{digitKeys[n/10], digitKeys[n%10], "k50"} {
			unit.post(t, "keys", fmt.Sprintf(`{"key": %q}`, key))
		}
	}
	for n, driver := range drivers {
		entry, _, err := driver.Poll(t.Context())
		if want := fmt.Sprintf("%02d", n); string(entry) != want || err != nil {
			t.Errorf("unit %d has the entry %q, %v; want %q", n, entry, err, want)
		}
	}
	s.awaitAt(t, "healthz", `{"status":"ok","panels":99,"trouble":[]`)
}

func TestServeQTPsInMasterSlave(t *testing.T) {
	models := []string{"qtp-c2", "qtp-c4", "qtp-c24", "qtp-f2", "qtp-f4"}
	var tables []string
	for i, model := range models {
		// A loaded machine can pause in a call for longer than the manual allows.
		settings := fmt.Sprintf("mode = 'master-slave', address = %#x, frame-timeout = '50ms'", 0x80+i)
		tables = append(tables, panelTable(model, model, "pty:bus", settings))
	}
	s := startServe(t, t.TempDir(), "none", tables...)
	bus := servedBus(t, s)
	var drivers []*host.QTP
	for i, model := range models {
		p, err := bus.Open(t.Context(), model, "mode=master-slave", fmt.Sprintf("address=%#x", 0x80+i))
		must(t, err)
		must(t, p.Show(t.Context(), "I am "+model))
		drivers = append(drivers, p.(*host.QTP))
	}
	for i, model := range models {
		s.panel(model).awaitRow(t, 0, "I am "+model)
		s.panel(model).post(t, "keys", fmt.Sprintf(`{"key": "%d"}`, i))
	}
	for i, driver := range drivers {
		if key, _, err := driver.Poll(t.Context()); key.Name != fmt.Sprint(i) || err != nil {
			t.Errorf("%s has the key %+v, %v; want %d", models[i], key, err, i)
		}
		if key, more, _ := driver.Poll(t.Context()); more {
			t.Errorf("%s has a second key, %+v", models[i], key)
		}
	}
}

func TestServeKeepsTroubleApart(t *testing.T) {
	dir := t.TempDir()
	squatter, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer squatter.Close()
	must(t, os.WriteFile(filepath.Join(dir, "panel-damaged.json"), []byte("{"), 0o600))
	s := startServe(t, dir, ".",
		panelTable("good", "qterm2", anyPort, ""),
		panelTable("absent", "kube", "./adapter", ""),
		panelTable("taken", "kube", "tcp-listen://"+squatter.Addr().String(), ""),
		panelTable("damaged", "qterm2", "pty", ""),
		panelTable("failing", "qterm4", "pty", ""))
	// A folder in the file's place makes each save fail, also for root.
	blocker := filepath.Join(dir, "panel-failing.json")
	must(t, os.Mkdir(blocker, 0o700))
	save := `{"bytes": "ESC \"mAA\" \"x\""}`
	s.panel("failing").post(t, "send", save)

	for name, cause := range map[string]string{
		"absent": "line: cannot open", "taken": "line: cannot listen", "damaged": "store: ", "failing": "store: ",
	} {
		s.awaitAt(t, "healthz", fmt.Sprintf(`{"panel":%q,"causes":["%s`, name, cause))
		s.stderr.Contains(t, "panel="+name)
	}
	say(t, dial(t, s.printed(t, "line")), "Still here")
	s.panel("good").awaitRow(t, 0, "Still here")
	s.awaitAt(t, "metrics", `faceplate_received_bytes_total{panel="good"} 10`)
	s.awaitAt(t, "metrics", `faceplate_panel_healthy{panel="good"} 1`)

	adapter := newCable(t)
	must(t, os.Symlink(adapter.port, filepath.Join(dir, "adapter")))
	must(t, squatter.Close())
	must(t, os.Remove(blocker))
	s.panel("failing").post(t, "send", save)
	for _, name := range []string{"absent", "taken", "failing"} {
		s.awaitAt(t, "metrics", fmt.Sprintf("faceplate_panel_healthy{panel=%q} 1", name))
	}
	adapter.say(t, "Plugged in")
	s.panel("absent").awaitRow(t, 0, "Plugged in")
	say(t, dial(t, squatter.Addr().String()), "Free now")
	s.panel("taken").awaitRow(t, 0, "Free now")

	must(t, os.Remove(filepath.Join(dir, "adapter"))) // or it would lead to whichever pty gets the number next
	must(t, adapter.Close())
	if status := s.stop(syscall.SIGTERM); status != 0 {
		t.Errorf("the exit status is %d", status)
	}
}

func tillTables(n int) (tables []string) {
	for i := range n {
		tables = append(tables, panelTable(fmt.Sprintf("till-%04d", i), "kube", anyPort, ""))
	}
	return tables
}

func TestServeLacksDescriptors(t *testing.T) {
	p := spawn(t, "sh", "-c", `ulimit -n 128 && exec "$0" serve "$1"`,
		binary, writeConfig(t, t.TempDir(), "none", tillTables(200)...))
	p.stderr.Contains(t, "and the limit is 128: raise it with ulimit -n")
	<-p.exited
	if p.cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("it ended with %v", p.cmd.ProcessState)
	}
}

func TestBrowserOverviewOf1000Panels(t *testing.T) {
	useBrowser(t)
	s := startServe(t, t.TempDir(), "none", tillTables(1000)...)
	s.stdout.Contains(t, "and 980 more\n")
	p := openTab(t, s.url)
	p.awaitText(".count", "1000 panels")
	screenOf := func(name string) string { return fmt.Sprintf("a[data-panel=%s] %s", name, screenText) }
	for _, name := range []string{"till-0000", "till-0500", "till-0999"} {
		s.panel(name).post(t, "send", fmt.Sprintf(`{"bytes": "\"I am %s\""}`, name))
	}
	p.awaitText(screenOf("till-0000"), "I am till-0000")
	eval[bool](p, `(document.querySelector("a[data-panel=till-0999]").scrollIntoView(), true)`)
	p.awaitText(screenOf("till-0999"), "I am till-0999")
	await.That(t, "only the panels in sight to be drawn", func() bool {
		return p.count(screenOf("till-0000")) == 0 && p.count(".bezel:not(:empty)") < 100
	})

	eval[bool](p, `(document.querySelector("input[name=filter]").focus(), true)`)
	p.do(chromedp.KeyEvent("till-0500"))
	p.awaitText(".count", "1 of 1000 panels")
	p.awaitText(screenOf("till-0500"), "I am till-0500")
}
