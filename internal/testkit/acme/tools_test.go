package acme_test

import (
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/internal/cli"
	"github.com/faceplate-hmi/faceplate/internal/testkit/acme"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/tool/reference"
)

// TestMain builds a faceplate program whose only addition is the line in the catalogue.
func TestMain(m *testing.M) {
	catalog.Register(acme.Models()...)
	testscript.Main(m, map[string]func(){"faceplate": func() { os.Exit(cli.Main()) }})
}

const (
	large  = "size=4x20"
	screen = "\x1b[2J\x1b[?25l\x1b[1;1HTank 1\x1b[K\x1b[4;13HLevel 87"
	corner = "            Level 87"
)

// finish runs a command to its end, and checks that its output holds each of want.
func finish(t *testing.T, input string, args []string, want ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "faceplate", args...)
	cmd.Stdin = strings.NewReader(input)
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, output)
	}
	for _, text := range want {
		if !strings.Contains(string(output), text) {
			t.Errorf("%v does not print %q:\n%s", args, text, output)
		}
	}
}

// start runs a command until the test ends, and returns its output.
func start(t *testing.T, args ...string) *await.Buffer {
	t.Helper()
	output := &await.Buffer{}
	cmd := exec.CommandContext(t.Context(), "faceplate", args...)
	cmd.Stdout, cmd.Stderr = output, output
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // it has been killed
	return output
}

// machine is a host that Faceplate connects to.
type machine struct {
	t        *testing.T
	listener *net.TCPListener
	conn     net.Conn
	received await.Buffer
}

func newMachine(t *testing.T) *machine {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	return &machine{t: t, listener: listener}
}

func (m *machine) line() string { return "tcp://" + m.listener.Addr().String() }

func (m *machine) send(text string) {
	m.t.Helper()
	if m.conn == nil {
		_ = m.listener.SetDeadline(time.Now().Add(time.Minute))
		conn, err := m.listener.Accept()
		if err != nil {
			m.t.Fatal(err)
		}
		m.t.Cleanup(func() { _ = conn.Close() })
		m.conn = conn
		go m.received.Copy(conn)
	}
	if _, err := io.WriteString(m.conn, text); err != nil {
		m.t.Fatal(err)
	}
}

// pressUntil repeats a key until the machine has its code, since a bridge drops the
// keys of its first moments.
func (m *machine) pressUntil(panel *faceplatetest.Panel, key, code string) {
	m.t.Helper()
	await.That(m.t, "the code of "+key, func() bool {
		panel.Press(key)
		time.Sleep(200 * time.Millisecond)
		return strings.Contains(m.received.String(), code)
	})
}

func TestCaptures(t *testing.T) {
	t.Parallel()
	finish(t, "", []string{"models", "acme"}, "Acme TP-1", "2x16, 4x20")
	finish(t, screen, []string{"render", "acme", "--set", large}, corner)
	finish(t, screen, []string{"decode", "acme", "--set", large}, "clear screen", "move cursor")
	// Other families may have its control sequences, but none has its packet.
	finish(t, screen+strings.Repeat("\x02W\x04\x01\x03Hi\x91\x03", 5), []string{"detect"}, "Acme TP-1")
}

func TestRun(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	output := start(t, "run", "acme", "--set", large, "--line", m.line(), "--http", "off", "--state", "none")
	m.send(screen + "\x1b[2;3H\x1b[6n")
	m.received.Contains(t, "\x1b[2;3R")
	output.Contains(t, corner)
}

func TestServe(t *testing.T) {
	t.Parallel()
	m, file := newMachine(t), filepath.Join(t.TempDir(), "faceplate.toml")
	config := "http = 'off'\nstate = 'none'\n[[panel]]\nname = 'tank'\nmodel = 'acme'\n" +
		"set = { size = '4x20' }\nline = '" + m.line() + "'\n"
	if err := os.WriteFile(file, []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	start(t, "serve", file)
	m.send("\x1b[4;20H\x1b[6n")
	m.received.Contains(t, "\x1b[4;20R")
}

func TestShowAndSend(t *testing.T) {
	t.Parallel()
	panel := faceplatetest.New(t, "acme", large)
	line := "tcp://" + panel.TCP()
	finish(t, "", []string{"show", "acme", "--set", large, "--line", line, "Tank 1", "", "", corner})
	panel.WaitForRow(3, corner)
	finish(t, "", []string{"send", "acme", "--line", line, `ESC "[2;3H" ESC "[6n"`}, `"[2;3R"`)
	panel.NoWarnings()
}

func TestBridgeFromIt(t *testing.T) {
	t.Parallel()
	m, panel := newMachine(t), faceplatetest.New(t, "apt1000g")
	start(t, "bridge", "acme", "apt1000g", "--set", large, "--line", m.line(), "--to-line", "tcp://"+panel.TCP(),
		"--http", "off", "--state", "none")
	m.send(screen)
	panel.WaitForRow(3, corner)
	m.pressUntil(panel, "up", "\x1b[A")
}

func TestBridgeToIt(t *testing.T) {
	t.Parallel()
	m, panel := newMachine(t), faceplatetest.New(t, "acme", large)
	start(t, "bridge", "apt1000g", "acme", "--to-set", large, "--line", m.line(), "--to-line", "tcp://"+panel.TCP(),
		"--http", "off", "--state", "none")
	m.send("\f\x10\x2c\x23Level 8") // APT1000G 10.3: clear, and move to column 12 of row 3
	panel.WaitForRow(3, "            Level 8")
	m.pressUntil(panel, "down", "\x05") // the code of the APT's own down key
	panel.NoWarnings()
}

func TestTapAndReplay(t *testing.T) {
	t.Parallel()
	m, panel := newMachine(t), faceplatetest.New(t, "acme", "size=2x16") // smaller than tap is told
	address, recording := panel.TCP(), filepath.Join(t.TempDir(), "tap.jsonl")
	output := start(t, "tap", "acme", "--set", large, "--line", m.line(), "--to-line", "tcp://"+address,
		"--record", recording, "--http", "off")
	output.Contains(t, "panel: "+address+" connected")
	m.send("\x1b[2;3H\x1b[6n")
	m.received.Contains(t, "\x1b[2;3R")
	panel.Press("up")
	m.received.Contains(t, "\x1b[A")
	m.send("\x1b[4;13H\x1b[6nLevel 87")
	output.Contains(t, `the real panel answered ESC "[2;3R", Faceplate answers ESC "[4;13R"`)
	if strings.Count(output.String(), "warning: offset") != 1 {
		t.Errorf("a right answer or a key is called a fault:\n%s", output)
	}
	await.That(t, "the recording", func() bool {
		recorded, _ := os.ReadFile(recording)
		return strings.Contains(string(recorded), "4;13H")
	})
	finish(t, "", []string{"replay", recording, "--speed", "max", "--http", "off"}, corner)
	finish(t, "", []string{"replay", recording, "--script", "-"}, "device acme size=4x20", `reply ESC "[2;3R"`)
}

func TestDemo(t *testing.T) {
	t.Parallel()
	start(t, "demo", "--no-browser", "--http", "127.0.0.1:0").Contains(t, "Acme TP-1")
}

func TestReferencePage(t *testing.T) {
	page, _, err := reference.Fill("<!-- generated: reference acme -->\n<!-- end generated -->\n", catalog.Models())
	if err != nil || !strings.Contains(page, "Places the cursor") || !strings.Contains(page, "CRC-16") {
		t.Errorf("%v\n%s", err, page)
	}
}
