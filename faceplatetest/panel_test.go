package faceplatetest_test

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

type fakeT struct {
	testing.TB
	end     func()
	failure string
}

func (*fakeT) Helper()            {}
func (f *fakeT) Cleanup(c func()) { f.end = c }
func (f *fakeT) Fatalf(format string, args ...any) {
	f.failure = fmt.Sprintf(format, args...)
	runtime.Goexit()
}

func mustRead(t *testing.T, r io.Reader, want string) {
	t.Helper()
	got := make([]byte, len(want))
	if _, err := io.ReadFull(r, got); err != nil || string(got) != want {
		t.Fatalf("read %q, %v; want %q", got, err, want)
	}
}

func TestFailures(t *testing.T) {
	type panel = faceplatetest.Panel
	for want, check := range map[string]func(*panel){
		"waited 10s for the text \"Go\"\n┌────────────────────┐\n│Stop ": func(p *panel) { p.WaitForText("Go") },
		`row 0 to be "Sto"`:           func(p *panel) { p.WaitForRow(0, "Sto") },
		"the rows are 0 to 3":         func(p *panel) { p.WaitForRow(4, "") },
		`to be "on", but it is "off"`: func(p *panel) { p.WaitForIndicator("buzzer", "on") },
		"nokey":                       func(p *panel) { p.Press("nokey") },
		"and 2 more warnings": func(p *panel) {
			fmt.Fprint(p, strings.Repeat("\x1b~", 12))
			p.NoWarnings()
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			fake := &fakeT{}
			go func() {
				p := faceplatetest.New(fake, "qterm2")
				defer fake.end()
				fmt.Fprint(p, "Stop")
				check(p)
			}()
			time.Sleep(time.Minute)
			synctest.Wait()
			if !strings.Contains(fake.failure, want) {
				t.Errorf("want %q in:\n%s", want, fake.failure)
			}
		})
	}
}

func TestResetByteDeadlineAndClose(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := faceplatetest.New(t, "apt1000g", "timing=real")
		mustRead(t, p, "\xee")
		_ = p.SetReadDeadline(time.Now().Add(time.Hour))
		if _, err := p.Read(make([]byte, 1)); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Errorf("past the deadline: %v", err)
		}
		p.Close()
		if _, err := p.Write([]byte("x")); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("after Close: %v", err)
		}
	})
}

func TestNinthBit(t *testing.T) {
	p := faceplatetest.New(t, "qtp-c2", "mode=master-slave")
	fmt.Fprint(p, "\xff\x00\x80Hello")
	p.WaitForRow(0, "Hello")
}

func TestKeyWaitsForTheHost(t *testing.T) {
	t.Run("TCP", func(t *testing.T) {
		p := faceplatetest.New(t, "qterm2")
		port, err := net.Dial("tcp", p.TCP())
		pressAndRead(t, p, port, err)
	})
	if runtime.GOOS == "linux" {
		p := faceplatetest.New(t, "qterm2")
		port, err := os.OpenFile(p.PTY(), os.O_RDWR, 0)
		pressAndRead(t, p, port, err)
	}
}

func pressAndRead(t *testing.T, p *faceplatetest.Panel, port io.ReadCloser, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	defer port.Close()
	p.Press("k00")
	var got await.Buffer
	go got.Copy(port)
	got.Contains(t, "D")
}

func TestOnlyTheFirstThousandWarningsAreKept(t *testing.T) {
	p := faceplatetest.New(t, "qterm2")
	fmt.Fprint(p, strings.Repeat("\x1b~", 1001))
	if got := len(p.Warnings()); got != 1000 {
		t.Errorf("%d warnings are kept", got)
	}
}
