//go:build e2e

package e2e

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The QTERM's user area, from section 2.2.49 of its manual. Numbers travel added to '@'.
const (
	selectPage = "\x1boA@%c"
	writePage  = "\x1bmA%c%s"
	readPage   = "\x1bm@"
	pageSize   = 63
)

// userArea is a host's connection to a running qterm4.
type userArea struct {
	*running
	conn net.Conn
}

func openUserArea(t *testing.T, state string, args ...string) userArea {
	t.Helper()
	panel := run(t, "qterm4", append([]string{"--state", state, "--line", "tcp-listen://127.0.0.1:0"}, args...)...)
	conn := dial(t, panel.line)
	must(t, conn.SetDeadline(time.Now().Add(await.Patience)))
	return userArea{panel, conn}
}

func (u userArea) write(page int, data string) (answer byte, err error) {
	if _, err := fmt.Fprintf(u.conn, selectPage+writePage, '@'+page, '@'+len(data), data); err != nil {
		return 0, err
	}
	var b [1]byte
	_, err = io.ReadFull(u.conn, b[:])
	return b[0], err
}

func (u userArea) mustAnswer(t *testing.T, data string, want byte) {
	t.Helper()
	if answer, err := u.write(0, data); answer != want || err != nil {
		t.Fatalf("writing %q gives %#x, %v; want %#x", data, answer, err, want)
	}
}

func (u userArea) read(t *testing.T, page int) string {
	t.Helper()
	_, err := fmt.Fprintf(u.conn, selectPage+readPage, '@'+page)
	must(t, err)
	var length [1]byte
	_, err = io.ReadFull(u.conn, length[:])
	must(t, err)
	data := make([]byte, length[0]-'@')
	_, err = io.ReadFull(u.conn, data)
	must(t, err)
	return string(data)
}

func (u userArea) mustHold(t *testing.T, want string) {
	t.Helper()
	if got := u.read(t, 0); got != want {
		t.Fatalf("the user area holds %q, want %q", got, want)
	}
}

func TestAcknowledgedWritesSurviveSIGKILL(t *testing.T) {
	const kills, pages, longestDelay = 100, 8, 20 * time.Millisecond
	random, state := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	var acknowledged [pages]string
	var page, writes int
	var inFlight string // the write to page that the kill cut off: it may be there or not

	for kill := 0; ; kill++ {
		u := openUserArea(t, state)
		for i, want := range acknowledged {
			got := u.read(t, i)
			if got != want && (i != page || got != inFlight) {
				t.Fatalf("after kill %d, page %d holds %q, want %q", kill, i, got, want)
			}
			acknowledged[i] = got
		}
		if kill == kills {
			break
		}
		// The delay starts at the first ACK, so that a slow disk gets to write too.
		delay, killer := time.Duration(random.Int64N(int64(longestDelay))), (*time.Timer)(nil)
		for {
			data := make([]byte, 1+random.IntN(pageSize))
			for i := range data {
				data[i] = byte(random.Uint32())
			}
			page, inFlight = random.IntN(pages), string(data)
			answer, err := u.write(page, inFlight)
			if err != nil && killer != nil {
				break
			}
			if answer != wire.ACK {
				t.Fatalf("a write gives %#x, %v", answer, err)
			}
			acknowledged[page] = inFlight
			writes++
			if killer == nil {
				killer = time.AfterFunc(delay, func() { _ = u.cmd.Process.Kill() })
			}
		}
		if status := u.stop(os.Kill); status != -1 {
			t.Fatalf("the panel ended by itself, with status %d", status)
		}
	}
	t.Logf("%d acknowledged writes, %d kills", writes, kills)
}

func TestFailedWriteGetsNAKAndKeepsTheOldContents(t *testing.T) {
	state := t.TempDir()
	u := openUserArea(t, state)
	u.mustAnswer(t, "old", wire.ACK)
	// Unlike permissions, a folder in the temporary file's place also stops root.
	must(t, os.MkdirAll(filepath.Join(u.printed(t, "state")+".tmp", "x"), 0o700))
	u.mustAnswer(t, "new", wire.NAK)
	u.stderr.Contains(t, "the EEPROM was not written")
	u.mustHold(t, "old")
	u.mustAnswer(t, "old", wire.ACK) // no change needs no disk
	u.stop(os.Kill)
	openUserArea(t, state).mustHold(t, "old")
}

func TestPanelRunsWithoutAWritableDisk(t *testing.T) {
	state := t.TempDir()
	must(t, os.Mkdir(filepath.Join(state, "panel-qterm4.json.lock"), 0o700))
	u := openUserArea(t, state)
	u.stderr.Contains(t, "the EEPROM cannot be written")
	u.mustAnswer(t, "new", wire.NAK)
}

func TestSecondProcessNeedsAnotherName(t *testing.T) {
	state := t.TempDir()
	openUserArea(t, state).mustAnswer(t, "first", wire.ACK)
	second := spawn(t, binary, "run", "qterm4", "--state", state, "--http", "off")
	second.stderr.Contains(t, "another --name")
	<-second.exited
	if status := second.cmd.ProcessState.ExitCode(); status != 1 {
		t.Errorf("exit status %d", status)
	}
	openUserArea(t, state, "--name", "other").mustHold(t, "")
}

func TestStoredSettingOutlivesTheSameCommandLine(t *testing.T) {
	state := t.TempDir()
	u := openUserArea(t, state, "--set", "baud=2400")
	u.stdout.Contains(t, "stored: baud=2400\n")
	u.stop(os.Interrupt)

	path := u.printed(t, "state")
	text, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, []byte(strings.Replace(string(text), "2400", "4800", 1)), 0o600))
	u = openUserArea(t, state, "--set", "baud=2400")
	u.stdout.Contains(t, " at 4800")
	u.stdout.Contains(t, "stored: baud=4800 (saved since --set baud=2400)\n")
}
