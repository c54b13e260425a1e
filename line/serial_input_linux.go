package line

import (
	"sync/atomic"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// An inputMode says what the kernel's marks mean. Under PARMRK it spells a byte X
// of the wrong parity as FF 00 X, and a break as FF 00 00 (termios(3)).
type inputMode int32

const (
	unmarked      inputMode = iota // PARMRK is off
	breakMarks                     // parity is not checked, so each mark is a break
	byteMarks                      // a mark is a byte's own
	addressPacket                  // each byte of a USB packet that holds an address is marked
)

// serialInput turns what the kernel hands over into data, marked bytes and breaks.
type serialInput struct {
	mode   atomic.Int32 // an inputMode
	counts func() errorCounts

	// The rest is the reader's alone.
	marks     wire.Unmarker
	unread    []byte
	seen      errorCounts // how much of the driver's counts is accounted for
	inPacket  bool        // the byte before was marked too
	barePolls bool        // each marked byte of this read came in a packet of its own
}

// inputFor returns the mode, and the termios flags that go with it.
func (p *serialPort) inputFor(settings wire.Port) (inputMode, uint32) {
	checksParity := !p.host && (settings.ParityErrors || settings.NinthBit && !p.virtual)
	flags := uint32(unix.PARMRK | unix.INPCK)
	if p.driver.name == pl2303Driver {
		flags |= unix.IGNBRK // it does not count breaks, so one would pass for a marked NUL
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

// fill takes the bytes of one read.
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
		in.barePolls, in.seen.parity = packets-in.seen.parity >= marked, packets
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
	// A call begins with its address and follows a silence, so the address begins its packet.
	follows := in.inPacket && !in.barePolls
	in.inPacket = c.Marked
	if mode == breakMarks || mode == addressPacket && follows {
		c.Marked = false
	}
	return c, nil
}

// countedBreak tells a break from a NUL of the wrong parity, which is spelled the same.
func (in *serialInput) countedBreak() bool {
	if in.counts().breaks == in.seen.breaks {
		return false
	}
	in.seen.breaks++
	return true
}
