package line

import (
	"errors"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// switchTo changes the format once all written bytes have been sent.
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

// awaitSent waits for the written bytes, which take lineTime at most, to leave the port.
// In switchTo the kernel would wait too, but in whole timer ticks of up to 10 ms. A panel
// ends a bus message after a gap of as little as 550 µs (QTP manual, "Master slave
// communication mode").
func (p *serialPort) awaitSent(lineTime time.Duration) {
	const step, margin = 20 * time.Microsecond, 20 * time.Millisecond
	pending := func(fd int) bool {
		status, err := unix.IoctlGetInt(fd, unix.TIOCSERGETLSR)
		return err == nil && status&unix.TIOCSER_TEMT == 0
	}
	if p.driver.usb {
		// Not every chip reports an empty transmitter. So wait until the chip has the
		// bytes, and then for as long as they take to send.
		defer sleepExactly(lineTime)
		pending = func(fd int) bool {
			queued, err := unix.IoctlGetInt(fd, unix.TIOCOUTQ)
			return err == nil && queued > 0
		}
	}
	_ = p.control(func(fd int) error { // if the port is unplugged, switchTo gets the error
		for limit := time.Now().Add(lineTime + margin); pending(fd) && time.Now().Before(limit); {
			sleepExactly(step)
		}
		return nil
	})
}

// sleepExactly sleeps for times under a millisecond, which Go's timers would round up.
func sleepExactly(d time.Duration) {
	left := unix.NsecToTimespec(d.Nanoseconds())
	for errors.Is(unix.Nanosleep(&left, &left), unix.EINTR) {
		continue
	}
}

// drain waits until all written bytes have been sent.
func (p *serialPort) drain() {
	const noBreak = 1 // with this argument, TCSBRK is tcdrain(3)
	_ = p.control(func(fd int) error {
		for errors.Is(unix.IoctlSetInt(fd, unix.TCSBRK, noBreak), unix.EINTR) {
			continue
		}
		return nil
	})
}
