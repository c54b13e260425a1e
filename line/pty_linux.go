package line

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Default is the line to use when the user names none.
const Default = ptyName

const (
	ptsDir = "/dev/pts"
	noFD   = -1
)

// A pty is the line pty or pty:PATH.
//
// It keeps a slave descriptor open, because nothing else lets a user other than
// root clear the TIOCEXCL of a crashed client. That hides the master's POLLHUP,
// so clients are counted from inotify; see pty_count_linux.go.
type pty struct {
	master  *tty
	inline  *inlineWriter
	path    string
	link    *symlink // may be nil
	watcher *watcher
	watch   int32

	carried []byte // bytes read for one client that belong to the next; only the reader uses it

	mu      sync.Mutex
	baud    int // the speed of [Options.Port]
	lastSet int // the speed that we last set; any other speed was set by a client
	slave   int
	clients clientCount
	client  *ptyClient // the latest client, which may have closed the pty
	fresh   bool       // next has not returned client yet
}

func openPTY(linkPath string, port wire.Port) (endpoint, error) {
	master, err := openTTY("/dev/ptmx")
	if err != nil {
		return nil, explainPTY(err)
	}
	p := &pty{master: master, inline: newInlineWriter(master.raw), slave: noFD, baud: port.Baud}
	err = master.control(p.prepare)
	if err == nil {
		err = watchPTY(p)
	}
	if err != nil {
		err = explainPTY(err)
	} else if linkPath != "" {
		p.link, err = makeSymlink(linkPath, p.path)
	}
	if err != nil {
		return nil, errors.Join(err, p.close())
	}
	return p, nil
}

func explainPTY(err error) error {
	advice := "check that devpts is mounted, or use a tcp-listen:// line"
	if errors.Is(err, unix.ENOSPC) {
		advice = "raise the sysctl kernel.pty.max or fs.inotify.max_user_watches"
	} else if errors.Is(err, unix.EMFILE) {
		advice = "raise ulimit -n or the sysctl fs.inotify.max_user_instances"
	}
	return fmt.Errorf("cannot make a pty: %w: %s", err, advice)
}

func (p *pty) prepare(master int) error {
	number, err := unix.IoctlGetUint32(master, unix.TIOCGPTN)
	if err != nil {
		return err
	}
	p.path = fmt.Sprintf("%s/%d", ptsDir, number)
	removeStaleLink(p.path)
	if err := editTermios(master, p.setIdle); err != nil {
		return err
	}
	if err := unix.IoctlSetPointerInt(master, unix.TIOCSPTLCK, 0); err != nil {
		return err
	}
	return p.holdSlave()
}

func (p *pty) holdSlave() (err error) {
	p.slave, err = unix.Open(p.path, unix.O_RDONLY|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	return err
}

func (p *pty) next(ctx context.Context, notice func(string)) (peer, error) {
	p.link.warnIfHidden(notice)
	defer context.AfterFunc(ctx, p.wake)()
	for {
		// Clear the deadline before checking the state, so that no call of wake is missed.
		if err := errors.Join(p.master.SetDeadline(time.Time{}), ctx.Err()); err != nil {
			return nil, err
		}
		p.mu.Lock()
		client, fresh := p.client, p.fresh
		p.fresh = false
		p.mu.Unlock()
		if fresh {
			return client, nil
		}
		err := p.master.raw.Read(func(fd uintptr) bool { return poll(int(fd))&unix.POLLIN != 0 })
		if err == nil {
			p.watcher.catchUp()
			p.expectClient()
		} else if !errors.Is(err, os.ErrDeadlineExceeded) {
			return nil, err
		}
	}
}

// wake interrupts the reader and the writer, so that they check the state again.
func (p *pty) wake() {
	_ = p.master.SetDeadline(time.Unix(1, 0)) // fails only after close
}

func (p *pty) address() string {
	if p.link != nil {
		return p.link.path
	}
	return p.path
}

func (p *pty) close() (err error) {
	if p.link != nil {
		err = p.link.remove()
	}
	if p.watcher != nil {
		unwatchPTY(p)
	}
	if p.slave != noFD {
		unix.Close(p.slave)
	}
	return errors.Join(err, p.master.Close())
}
