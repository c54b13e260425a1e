//go:build kernel && linux

// Package kernel tests the built binary on Linux's own serial drivers. It runs as
// root inside the virtual machine that .ci/kernel starts, and nowhere else.
package kernel

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The ports of the machine. A cable joins each panel's port to the host's port that follows it.
const (
	console        = "/dev/ttyS0"
	uart, uartHost = "/dev/ttyS1", "/dev/ttyS2"
	ftdi, ftdiHost = "/dev/ttyUSB0", "/dev/ttyS3"

	sendBreak = "\x1db" // on uartHost
)

func TestMain(m *testing.M) {
	if os.Getenv("FACEPLATE_GUEST") == "" {
		fmt.Println("these tests take over serial ports: run .ci/kernel")
		os.Exit(1)
	}
	os.Exit(m.Run())
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A process is a program that runs until the test ends.
type process struct {
	*exec.Cmd
	output await.Buffer
	exited chan struct{}
}

func spawn(t *testing.T, program string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.Command(program, args...), exited: make(chan struct{})}
	p.Stdout, p.Stderr = &p.output, &p.output
	p.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // which a getty needs
	must(t, p.Start())
	go func() {
		_ = p.Wait()
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.stop(os.Kill)
		if t.Failed() {
			t.Logf("%v\n%s", p.Args, &p.output)
		}
	})
	return p
}

func (p *process) stop(signal os.Signal) {
	_ = p.Process.Signal(signal)
	<-p.exited
}

// faceplate runs a command to its end, and checks its exit status and its output.
func faceplate(t *testing.T, status int, want string, args ...string) (output string) {
	t.Helper()
	p := spawn(t, "faceplate", args...)
	await.That(t, "the command to end", func() bool {
		select {
		case <-p.exited:
			return true
		default:
			return false
		}
	})
	if got := p.ProcessState.ExitCode(); got != status || !strings.Contains(p.output.String(), want) {
		t.Fatalf("exit status %d, want %d and %q", got, status, want)
	}
	return p.output.String()
}

// A panel is `faceplate run`.
type panel struct {
	*process
	api string
}

func run(t *testing.T, model, port string, args ...string) *panel {
	t.Helper()
	p := spawn(t, "faceplate",
		append([]string{"run", model, "--line", port, "--state", "none", "--http", "127.0.0.1:0"},
			args...)...)
	address := regexp.MustCompile(`(?m)^http: +(\S+).*\n`)
	await.That(t, "the panel to start", func() bool { return address.MatchString(p.output.String()) })
	return &panel{p, address.FindStringSubmatch(p.output.String())[1]}
}

func (p *panel) row(t *testing.T) string {
	t.Helper()
	response, err := http.Get(p.api)
	must(t, err)
	defer response.Body.Close()
	var s device.Snapshot
	must(t, json.NewDecoder(response.Body).Decode(&s))
	return strings.TrimRight(s.Rows[0], " ")
}

func (p *panel) awaitRow(t *testing.T, want string) {
	t.Helper()
	await.Equal(t, "the first row", want, func() string { return p.row(t) })
}

func (p *panel) press(t *testing.T, key string) {
	t.Helper()
	response, err := http.Post(p.api+"/keys", "application/json", strings.NewReader(fmt.Sprintf(`{"key": %q}`, key)))
	must(t, err)
	defer response.Body.Close()
	if answer, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		t.Fatalf("key %s: %s: %s", key, response.Status, answer)
	}
}

// A host is the other end of a cable. QEMU carries bytes whatever the two ends' settings are.
type host struct {
	line     *line.Line
	received await.Buffer
}

func openHost(t *testing.T, port string) *host {
	t.Helper()
	h := &host{}
	var err error
	h.line, err = line.Open(port, line.Options{
		Port: wire.Port{Baud: 115200}, Host: true, Receive: func(c wire.Chunk) { _, _ = h.received.Write(c.Data) },
	})
	must(t, err)
	t.Cleanup(func() { must(t, h.line.Close()) })
	return h
}

func (h *host) send(t *testing.T, text string) {
	t.Helper()
	must(t, h.line.Send(t.Context(), wire.Chunk{Data: []byte(text)}))
}

// editUART changes the 16550 behind its holder's back, as root may.
func editUART(t *testing.T, edit func(*unix.Termios)) {
	t.Helper()
	fd, err := unix.Open(uart, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	must(t, err)
	defer unix.Close(fd)
	settings, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
	must(t, err)
	edit(settings)
	must(t, unix.IoctlSetTermios(fd, unix.TCSETS2, settings))
}
