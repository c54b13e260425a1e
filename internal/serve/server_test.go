package serve

import (
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func listen(t *testing.T) *net.TCPListener {
	t.Helper()
	l, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	t.Cleanup(func() { l.Close() })
	must(t, l.SetDeadline(time.Now().Add(await.Patience)))
	return l
}

// start serves the given [[panel]] tables, with the state files in dir.
func start(t *testing.T, dir, panels string) *Server {
	t.Helper()
	return startLogging(t, dir, panels, io.Discard)
}

func startLogging(t *testing.T, dir, panels string, log io.Writer) *Server {
	t.Helper()
	path := filepath.Join(dir, "panels.toml")
	must(t, os.WriteFile(path, []byte("http = 'off'\nstate = '.'\n"+panels), 0o600))
	c, err := config.Load(path)
	must(t, err)
	s, err := Start(t.Context(), c, "test", slog.New(slog.NewTextHandler(log, nil)))
	must(t, err)
	t.Cleanup(s.Close)
	return s
}

func TestAMisconfiguredPanelIsLeftOffItsBus(t *testing.T) {
	const stored = `{"version": 1, "model": "qterm4", "given": {"address": "1", "mode": "multidrop"}, "eeprom": %s}`
	for fault, state := range map[string]string{
		"bus: off the line until a restart, since it has address 2, and so has two": fmt.Sprintf(stored,
			`{"address": "2", "mode": "multidrop"}`),
		`bus: off the line until a restart, since it needs mode = "multidrop"`: fmt.Sprintf(stored,
			`{"address": "1", "mode": "block"}`),
		"the panel stays off its line until the file is repaired": "damaged",
	} {
		dir, host := t.TempDir(), listen(t)
		must(t, os.WriteFile(store.Path(dir, "one"), []byte(state), 0o600))
		var panels string
		for i, name := range []string{"one", "two"} {
			panels += fmt.Sprintf("[[panel]]\nname = %q\nmodel = 'qterm4'\nline = 'tcp://%s'\n", name, host.Addr())
			panels += fmt.Sprintf("set = { mode = 'multidrop', address = %d }\n", i+1)
		}
		s := start(t, dir, panels)
		conn, err := host.Accept()
		must(t, err)
		defer conn.Close()

		// A unit acknowledges a packet with its own address (QTERM-IV manual, 4.4).
		var replies await.Buffer
		go replies.Copy(conn)
		_, err = io.WriteString(conn, "02Hi\r")
		must(t, err)
		replies.Contains(t, "\x06\r")

		// A bus hands bytes to its panels in order, so the first would have had them by now.
		reading := s.read()
		one, two := reading.Panels[0], reading.Panels[1]
		if one.Received != 0 || !strings.Contains(strings.Join(one.Faults, "\n"), fault) {
			t.Errorf("the first panel received %d bytes and reports %q; want none and %q",
				one.Received, one.Faults, fault)
		}
		if len(two.Faults) != 0 {
			t.Errorf("the second panel reports %q", two.Faults)
		}
	}
}

func TestALineIsOpenedOnceItsPortIsFree(t *testing.T) {
	occupant := listen(t)
	s := start(t, t.TempDir(), fmt.Sprintf("[[panel]]\nmodel = 'kube'\nline = 'tcp-listen://%s'", occupant.Addr()))
	faults := func() int { return len(s.read().Panels[0].Faults) }
	if s.Lines()[0].Open || faults() != 1 {
		t.Fatalf("while the port is taken: open is %t, with %d faults", s.Lines()[0].Open, faults())
	}
	must(t, occupant.Close())
	await.That(t, "the line to open", func() bool { return s.Lines()[0].Open && faults() == 0 })
}

func TestGuessedKeyCodesAreACautionOnASerialPort(t *testing.T) {
	const qterm = "[[panel]]\nmodel = 'qterm2'\nline = 'rfc2217-listen://127.0.0.1:0'\n"
	const given = qterm + "keys.k03 = { label = 'UP', send = '1' }\n"
	caution := func(dir, panels string) (text string) {
		var log await.Buffer
		s := startLogging(t, dir, panels, &log)
		defer s.Close()
		defer func() {
			if strings.Contains(log.String(), "keys-unconfirmed") != (text != "") {
				t.Errorf("the caution is %q, but the log has %q", text, &log)
			}
		}()
		for _, c := range s.read().Panels[0].Cautions {
			if c.Kind == panel.KeysUnconfirmed {
				text, _, _ = strings.Cut(c.Text, " may not")
			}
		}
		return text
	}
	for panels, want := range map[string]string{
		qterm:                                  "The keys",
		qterm + "keys.k03.send = ''":           "The keys",
		qterm + "files.qdata = '[contrast] 9'": "The keys",
		qterm + "files.qdata = '<k03> 1'":      "",
		qterm + "set.keys-confirmed = true":    "",
		given:                                  "",
		given + "keys.k02.label = 'STOP'":      "The key STOP",
		given + "keys.k02 = { label = 'STOP', shifted_label = 'OFF' }": "The keys STOP and OFF",
		strings.Replace(qterm, "rfc2217", "tcp", 1):                    "",
		strings.Replace(qterm, "qterm2", "qtp-c2", 1):                  "",
	} {
		if got := caution(t.TempDir(), panels); got != want {
			t.Errorf("got %q, want %q for\n%s", got, want, panels)
		}
	}
	dir := t.TempDir()
	if got := caution(dir, given) + caution(dir, qterm); got != "" {
		t.Errorf("with the codes in the stored EEPROM: %q", got)
	}
}
