package line

import (
	"errors"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// switchTo changes the format once all that was written has left.
func (p *serialPort) switchTo(settings wire.Port) error {
	return p.control(func(fd int) error {
		t, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
		if err != nil {
			return err
		}
		setPort(t, settings)
		for {
			if err := unix.IoctlSetTermios(fd, unix.TCSETSW2, t); !errors.Is(err, unix.EINTR) {
				return err
			}
		}
	})
}

// awaitSent waits for the written bytes, which take lineTime at most, to leave the port. Left to switchTo,
// the kernel would sleep for whole timer ticks of up to 10 ms, and a panel ends a call after as little
// as 550 µs (QTP manual, "Master slave communication mode").
func (p *serialPort) awaitSent(lineTime time.Duration) {
	const step, patience = 20 * time.Microsecond, 20 * time.Millisecond
	pending := func(fd int) bool {
		status, err := unix.IoctlGetInt(fd, unix.TIOCSERGETLSR)
		return err == nil && status&unix.TIOCSER_TEMT == 0
	}
	if p.driver.usb {
		// Not every chip can be asked, so the bytes get their time from when it has them.
		defer sleepExactly(lineTime)
		pending = func(fd int) bool {
			queued, err := unix.IoctlGetInt(fd, unix.TIOCOUTQ)
			return err == nil && queued > 0
		}
	}
	_ = p.control(func(fd int) error { // switchTo notices a port that has gone
		for limit := time.Now().Add(lineTime + patience); pending(fd) && time.Now().Before(limit); {
			sleepExactly(step)
		}
		return nil
	})
}

// sleepExactly is for times below the millisecond to which Go's timers are rounded up.
func sleepExactly(d time.Duration) {
	left := unix.NsecToTimespec(d.Nanoseconds())
	for errors.Is(unix.Nanosleep(&left, &left), unix.EINTR) {
		continue
	}
}

// drain waits until all that was written has left.
func (p *serialPort) drain() {
	const noBreak = 1 // which makes TCSBRK tcdrain(3)
	_ = p.control(func(fd int) error {
		for errors.Is(unix.IoctlSetInt(fd, unix.TCSBRK, noBreak), unix.EINTR) {
			continue
		}
		return nil
	})
}
