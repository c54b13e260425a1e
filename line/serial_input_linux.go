package line

import (
	"sync/atomic"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// An inputMode says how to interpret the kernel's marks. With PARMRK, the kernel delivers
// a byte X with the wrong parity as FF 00 X, and a break as FF 00 00 (termios(3)).
type inputMode int32

const (
	unmarked      inputMode = iota // PARMRK is off
	breakMarks                     // parity is not checked, so each mark is a break
	byteMarks                      // a mark applies to exactly that byte
	addressPacket                  // all bytes of a USB packet are marked if one is an address
)

// serialInput decodes the kernel's input into data, marked bytes and breaks.
type serialInput struct {
	mode   atomic.Int32 // an inputMode
	counts func() errorCounts

	// Only the reader goroutine uses the fields below.
	marks      wire.Unmarker
	unread     []byte
	seen       errorCounts // the part of the driver's counts that has been processed
	inPacket   bool        // the previous byte was marked
	ownPackets bool        // each marked byte of this read came in a packet of its own
}

// inputFor returns the mode, and the termios flags that go with it.
func (p *serialPort) inputFor(settings wire.Port) (inputMode, uint32) {
	checksParity := !p.host && (settings.ParityErrors || settings.NinthBit && !p.virtual)
	flags := uint32(unix.PARMRK | unix.INPCK)
	if p.driver.name == pl2303Driver {
		flags |= unix.IGNBRK // it does not count breaks, so one would look like a marked NUL
	}
	switch {
	case !checksParity && p.virtual:
		return unmarked, 0
	case !checksParity:
		return breakMarks, unix.PARMRK
	case settings.NinthBit && p.driver.parityReport() == eachPacket:
		return addressPacket, flags
	}
	return byteMarks, flags
}

// errorCounts returns zeros if the driver keeps none.
func (p *serialPort) errorCounts() (counts errorCounts) {
	_ = p.control(func(fd int) error { return ioctl(fd, unix.TIOCGICOUNT, &counts) })
	return counts
}

// receive returns errBreak for a break.
func (p *serialPort) receive(buf []byte) (wire.Chunk, error) {
	if len(p.input.unread) == 0 {
		n, err := p.Read(buf)
		if err != nil {
			return wire.Chunk{}, err
		}
		p.input.fill(buf[:n])
	}
	return p.input.next()
}

// fill stores the bytes of one read, for next to decode.
func (in *serialInput) fill(data []byte) {
	in.unread, in.inPacket = data, false
	if inputMode(in.mode.Load()) != addressPacket {
		return
	}
	// A late read may hold several packets. An FTDI's driver counts one parity error for each.
	var marked uint32
	ahead := in.marks
	for c := range ahead.All(data) {
		if c.Marked {
			marked++
		}
	}
	if marked > 0 {
		packets := in.counts().parity
		in.ownPackets, in.seen.parity = packets-in.seen.parity >= marked, packets
	}
}

func (in *serialInput) next() (wire.Chunk, error) {
	mode := inputMode(in.mode.Load())
	if mode == unmarked {
		c := wire.Chunk{Data: in.unread}
		in.unread = nil
		return c, nil
	}
	c, n := in.marks.Next(in.unread)
	in.unread = in.unread[n:]
	if len(c.Data) == 0 {
		return c, nil
	}
	if c.Marked && c.Data[0] == 0 && (in.countedBreak() || mode == breakMarks) {
		in.inPacket = false
		return wire.Chunk{}, errBreak
	}
	// A bus message starts with its address and follows a silence, so the address is first in its packet.
	follows := in.inPacket && !in.ownPackets
	in.inPacket = c.Marked
	if mode == breakMarks || mode == addressPacket && follows {
		c.Marked = false
	}
	return c, nil
}

// countedBreak reports whether the driver has counted a new break. That is the only way to
// tell a break from a NUL with the wrong parity, since both arrive as FF 00 00.
func (in *serialInput) countedBreak() bool {
	if in.counts().breaks == in.seen.breaks {
		return false
	}
	in.seen.breaks++
	return true
}
