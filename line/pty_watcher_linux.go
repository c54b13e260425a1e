package line

import (
	"encoding/binary"
	"os"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

const openOrClose = unix.IN_OPEN | unix.IN_CLOSE

// A watcher receives the opens and closes of all ptys. They share one inotify instance,
// since a user is often limited to 128.
type watcher struct {
	file  *os.File
	raw   syscall.RawConn
	fd    int
	drain func(fd uintptr)

	mu   sync.Mutex
	ptys map[int32]*pty
	buf  [readBufferSize]byte
}

// shared holds the watcher while any pty is open.
var shared struct {
	sync.Mutex
	watcher *watcher
}

func newWatcher() (*watcher, error) {
	fd, err := unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC)
	if err != nil {
		return nil, os.NewSyscallError("inotify", err)
	}
	w := &watcher{file: os.NewFile(uintptr(fd), "inotify"), fd: fd, ptys: map[int32]*pty{}}
	w.drain = w.readEvents
	// inotify merges an event with an identical one just before it. Watching the
	// directory too puts an event of its own between any two, so they can be counted.
	_, err = unix.InotifyAddWatch(fd, ptsDir, openOrClose)
	if err == nil {
		w.raw, err = w.file.SyscallConn()
	}
	if err != nil {
		w.file.Close()
		return nil, os.NewSyscallError("inotify", err)
	}
	go func() {
		// This sleeps between events, and returns when the file is closed.
		_ = w.raw.Read(func(fd uintptr) bool { w.readEvents(fd); return false })
	}()
	return w, nil
}

func watchPTY(p *pty) (err error) {
	shared.Lock()
	defer shared.Unlock()
	if shared.watcher == nil {
		shared.watcher, err = newWatcher()
		if err != nil {
			return err
		}
	}
	w := shared.watcher
	w.mu.Lock()
	defer w.mu.Unlock()
	watch, err := unix.InotifyAddWatch(w.fd, p.path, openOrClose)
	p.watcher, p.watch = w, int32(watch)
	if err == nil {
		w.ptys[p.watch] = p
	}
	return os.NewSyscallError("inotify", err)
}

func unwatchPTY(p *pty) {
	shared.Lock()
	defer shared.Unlock()
	w := p.watcher
	if w != shared.watcher {
		return
	}
	w.mu.Lock()
	delete(w.ptys, p.watch)
	_, _ = unix.InotifyRmWatch(w.fd, uint32(p.watch)) // fails only if there is no such watch
	unused := len(w.ptys) == 0
	w.mu.Unlock()
	if unused {
		w.file.Close()
		shared.watcher = nil
	}
}

// catchUp returns once every open and close so far has been handled.
func (w *watcher) catchUp() {
	_ = w.raw.Control(w.drain) // the file is open while the caller's pty is
}

func (w *watcher) readEvents(fd uintptr) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for {
		n, err := readNow(fd, w.buf[:])
		if err != nil {
			return
		}
		w.dispatch(w.buf[:n])
	}
}

// dispatch counts a batch of events, and then updates each pty that they concern.
func (w *watcher) dispatch(events []byte) {
	touched := map[*pty]bool{}
	for len(events) > 0 {
		var event unix.InotifyEvent
		size, err := binary.Decode(events, binary.NativeEndian, &event)
		if err != nil {
			break
		}
		events = events[size+int(event.Len):]
		if p := w.ptys[event.Wd]; p != nil {
			p.count(event.Mask)
			touched[p] = true
		} else if event.Mask&unix.IN_Q_OVERFLOW != 0 {
			for _, p := range w.ptys {
				p.count(event.Mask)
				touched[p] = true
			}
		}
	}
	for p := range touched {
		p.updateClient()
	}
}
