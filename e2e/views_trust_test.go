//go:build e2e

package e2e

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func TestARequestThatWaitedInTheKernelDoesNothing(t *testing.T) {
	t.Parallel()
	panel, host := runOnCable(t, "qterm2")
	api, err := url.Parse(panel.api)
	must(t, err)
	post := func(route, body string) net.Conn {
		conn := dial(t, api.Host)
		fmt.Fprintf(conn, "POST %s/%s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s",
			api.Path, route, len(body), body)
		return conn
	}
	expect := func(conn net.Conn, status int) {
		t.Helper()
		answer, err := http.ReadResponse(bufio.NewReader(conn), nil)
		must(t, err)
		defer answer.Body.Close()
		if answer.StatusCode != status {
			t.Errorf("got %s, want %d", answer.Status, status)
		}
	}

	must(t, panel.cmd.Process.Signal(syscall.SIGSTOP))
	must(t, unix.Waitid(unix.P_PID, panel.cmd.Process.Pid, new(unix.Siginfo), unix.WSTOPPED, nil))
	oldKey, oldPower := post("keys", `{"key":"k31"}`), post("power", `{"off":true}`)
	time.Sleep(1700 * time.Millisecond)
	givenUp := post("keys", `{"key":"k32"}`)
	time.Sleep(500 * time.Millisecond)
	must(t, givenUp.(*net.TCPConn).CloseWrite())
	fresh := post("keys", `{"key":"k13"}`)
	must(t, panel.cmd.Process.Signal(syscall.SIGCONT))

	for _, conn := range []net.Conn{oldKey, oldPower, givenUp} {
		expect(conn, http.StatusServiceUnavailable)
	}
	expect(fresh, http.StatusOK)
	host.awaitAll(t, "7")
}

func TestRunPrintsCautionsOnStandardError(t *testing.T) {
	t.Parallel()
	panel := run(t, "qterm2", "--line", "tcp-listen://127.0.0.1:0")
	panel.stderr.Contains(t, "caution: no-host: No host is connected")
	dial(t, strings.TrimPrefix(panel.line, "tcp://"))
	panel.stderr.Contains(t, "caution ended: no-host")
	if text := panel.stdout.String(); strings.Contains(strings.ToLower(text), "caution:") {
		t.Errorf("standard output has changed:\n%s", text)
	}
}
