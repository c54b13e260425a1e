//go:build e2e

// Package e2e tests the built binary against real peers. Run `source .ci/tools`
// first to get them. FACEPLATE_BIN names a binary to test in place of a fresh build.
package e2e

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

var binary = os.Getenv("FACEPLATE_BIN")

func TestMain(m *testing.M) { os.Exit(buildAndRun(m)) }

func buildAndRun(m *testing.M) int {
	defer browsers.close()
	if binary != "" {
		return m.Run()
	}
	dir, err := os.MkdirTemp("", "faceplate-e2e")
	if err != nil {
		fmt.Println(err)
		return 1
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "faceplate")
	if out, err := exec.Command("go", "build", "-o", binary, "../cmd/faceplate").CombinedOutput(); err != nil {
		fmt.Printf("%v\n%s", err, out)
		return 1
	}
	return m.Run()
}

// process is a program that runs until the test ends.
type process struct {
	cmd            *exec.Cmd
	stdout, stderr await.Buffer
	exited         chan struct{}
}

// spawn starts a program in a home of its own, and fails if it is not installed.
func spawn(t *testing.T, program string, args ...string) *process {
	t.Helper()
	p := &process{cmd: exec.Command(program, args...), exited: make(chan struct{})}
	p.cmd.Dir = t.TempDir()
	p.cmd.Env = append(os.Environ(), "HOME="+p.cmd.Dir, "XDG_STATE_HOME="+p.cmd.Dir, "STATE_DIRECTORY=")
	p.cmd.Stdout, p.cmd.Stderr = &p.stdout, &p.stderr
	if err := p.cmd.Start(); err != nil {
		t.Fatalf("%v (did you run `source .ci/tools`?)", err)
	}
	go func() {
		_ = p.cmd.Wait()
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.stop(os.Kill)
		if t.Failed() {
			t.Logf("%v\n%s%s", p.cmd.Args, &p.stdout, &p.stderr)
		}
	})
	return p
}

// stop signals the process and returns its exit status.
func (p *process) stop(signal os.Signal) int {
	_ = p.cmd.Process.Signal(signal)
	<-p.exited
	return p.cmd.ProcessState.ExitCode()
}

// printed waits for a line "label: value" and returns the value.
func (p *process) printed(t *testing.T, label string) string {
	t.Helper()
	pattern := regexp.MustCompile(`(?m)^` + label + `: +(\S+).*\n`)
	await.That(t, "a line that starts with "+label, func() bool { return pattern.MatchString(p.stdout.String()) })
	return pattern.FindStringSubmatch(p.stdout.String())[1]
}

// running is `faceplate run`.
type running struct {
	*process
	line string // where the host connects
	api  string // the panel's URL
}

func run(t *testing.T, model string, args ...string) *running {
	t.Helper()
	p := spawn(t, binary, append([]string{"run", model, "--http", "127.0.0.1:0"}, args...)...)
	return &running{process: p, line: p.printed(t, "line"), api: p.printed(t, "http")}
}

func (r *running) snapshot(t *testing.T) (s device.Snapshot) {
	t.Helper()
	response, err := http.Get(r.api)
	must(t, err)
	defer response.Body.Close()
	must(t, json.NewDecoder(response.Body).Decode(&s))
	return s
}

func (r *running) post(t *testing.T, route, body string) {
	t.Helper()
	response, err := http.Post(r.api+"/"+route, "application/json", strings.NewReader(body))
	must(t, err)
	defer response.Body.Close()
	if answer, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		t.Fatalf("POST %s %s: %s: %s", route, body, response.Status, answer)
	}
}

func (r *running) awaitRow(t *testing.T, row int, want string) {
	t.Helper()
	await.Equal(t, fmt.Sprint("row ", row), want, func() string {
		return strings.TrimRight(r.snapshot(t).Rows[row], " ")
	})
}

// freePort returns a loopback port for a peer that cannot pick its own.
func freePort(t *testing.T) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

// dial connects to a server on loopback as soon as it listens.
func dial(t *testing.T, address string) (conn net.Conn) {
	t.Helper()
	await.That(t, "a server at "+address, func() bool {
		var err error
		conn, err = net.Dial("tcp", strings.TrimPrefix(address, "tcp://"))
		return err == nil
	})
	t.Cleanup(func() { conn.Close() })
	return conn
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
