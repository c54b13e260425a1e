//go:build kernel && linux

package kernel

import (
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// QEMU's ports have no parity, no CTS and no speed. So a chip plays a USB adapter to the kernel's
// real driver, by the USB/IP protocol (Documentation/usb/usbip_protocol.rst of Linux).
// It shows what the driver does, and not how a real chip cuts its packets.
type chip struct {
	model   chipModel
	port    string
	link    *os.File
	plugged bool

	mu       sync.Mutex
	cts      bool
	latency  uint16        // an FTDI's timer, in milliseconds
	mark     bool          // the parity is mark
	charTime time.Duration // how long the transmitter takes for a byte
	emptyAt  time.Time     // when it will have sent all
	sent     string        // with @ before each byte that had mark parity from start to end
	busy     int           // how often the driver has found an address still leaving, and gone to sleep
	gaps     []time.Duration
	reads    []uint32 // the driver's waiting requests
	packets  [][]byte
}

type chipModel struct{ vendor, product uint16 }

var ft232, ch340 = chipModel{0x0403, 0x6001}, chipModel{0x1a86, 0x7523}

const (
	chipPort      = "/dev/ttyUSB1"
	vendorRequest = 0x40
	vhci          = "/sys/devices/platform/vhci_hcd.0/"

	// An FTDI's two status bytes (ftdi_sio.h).
	ftdiCTS, ftdiParityError, ftdiBreak, ftdiEmpty = 0x10, 0x04, 0x10, 0x60
)

// A request is USBIP_CMD_SUBMIT or USBIP_CMD_UNLINK.
type request struct {
	Command, Sequence, Device, In, Endpoint uint32
	Target                                  uint32 // of an unlink
	Length                                  uint32
	_                                       [3]uint32
	Setup                                   [8]byte
}

type reply struct {
	Command, Sequence uint32
	_                 [3]uint32
	Status            int32
	Length            uint32
	_                 [5]uint32
}

const (
	submit, unlink, submitted, unlinked    = 1, 2, 3, 4
	controlPipe, inPipe, outPipe, newsPipe = 0, 1, 2, 3
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func plug(t *testing.T, model chipModel) *chip {
	t.Helper()
	await.That(t, "QEMU's adapter", func() bool { return exists(ftdi) })
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	must(t, err)
	defer unix.Close(ends[1])
	c := &chip{model: model, port: chipPort, link: os.NewFile(uintptr(ends[0]), "usbip"), plugged: true, latency: 16}
	go c.serve()
	const socket, deviceID, fullSpeed = 0, 1, 2
	must(t, os.WriteFile(vhci+"attach", fmt.Append(nil, socket, ends[1], deviceID, fullSpeed), 0))
	t.Cleanup(func() { c.unplug(t) })
	await.That(t, "the adapter's port", func() bool { return exists(c.port) })
	return c
}

func (c *chip) unplug(t *testing.T) {
	t.Helper()
	if c.plugged {
		c.plugged = false
		must(t, os.WriteFile(vhci+"detach", []byte("0"), 0))
		await.That(t, "the adapter's port to go", func() bool { return !exists(c.port) })
	}
}

// with runs f under the chip's lock.
func (c *chip) with(f func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	f()
	for len(c.reads) > 0 && len(c.packets) > 0 {
		c.answer(reply{Command: submitted, Sequence: c.reads[0], Length: uint32(len(c.packets[0]))}, c.packets[0])
		c.reads, c.packets = c.reads[1:], c.packets[1:]
	}
}

func (c *chip) output() (sent string) {
	c.with(func() { sent = c.sent })
	return sent
}

// receive passes one packet to an FTDI's driver.
func (c *chip) receive(data string, errors byte) {
	c.with(func() { c.packets = append(c.packets, append(c.status(errors), data...)) })
}

func (c *chip) status(errors byte) []byte {
	status := []byte{1, errors}
	if c.cts {
		status[0] |= ftdiCTS
	}
	if time.Now().After(c.emptyAt) {
		status[1] |= ftdiEmpty
	}
	return status
}

func (c *chip) answer(r reply, data []byte) {
	header, _ := binary.Append(nil, binary.BigEndian, r)
	_, _ = c.link.Write(append(header, data...)) // serve notices an unplugged chip
}

func (c *chip) serve() {
	defer c.link.Close()
	for {
		var r request
		if binary.Read(c.link, binary.BigEndian, &r) != nil {
			return
		}
		var data []byte
		if r.Command == submit && r.In == 0 {
			data = make([]byte, r.Length)
			if _, err := io.ReadFull(c.link, data); err != nil {
				return
			}
		}
		c.with(func() { c.handle(r, data) })
	}
}

func (c *chip) handle(r request, data []byte) {
	done := reply{Command: submitted, Sequence: r.Sequence, Length: r.Length}
	switch {
	case r.Command == unlink:
		c.reads = slices.DeleteFunc(c.reads, func(read uint32) bool { return read == r.Target })
		c.answer(reply{Command: unlinked, Sequence: r.Sequence, Status: -int32(unix.ECONNRESET)}, nil)
	case r.Endpoint == inPipe:
		c.reads = append(c.reads, r.Sequence)
	case r.Endpoint == outPipe:
		c.transmit(data)
		c.answer(done, nil)
	case r.Endpoint == controlPipe && r.In == 0:
		if r.Setup[0] == vendorRequest {
			c.configure(r.Setup[1], binary.LittleEndian.Uint16(r.Setup[2:]), binary.LittleEndian.Uint16(r.Setup[4:]))
		}
		c.answer(done, nil)
	case r.Endpoint == controlPipe:
		data = c.controlReply(r.Setup)
		done.Length = min(done.Length, uint32(len(data)))
		c.answer(done, data[:done.Length])
	}
}

func (c *chip) transmit(data []byte) {
	if c.mark {
		c.sent += "@"
	} else if !c.emptyAt.IsZero() {
		c.gaps = append(c.gaps, time.Since(c.emptyAt))
	}
	c.sent += string(data)
	c.emptyAt = time.Now().Add(time.Duration(len(data)) * c.charTime)
}

// configure carries out the requests of ftdi_sio.h and ch341.c that the tests care about.
func (c *chip) configure(code byte, value, index uint16) {
	const (
		ftdiSetData, ftdiSetLatency, ftdiParity, ftdiMark = 4, 9, 7 << 8, 3 << 8
		ch340Write, ch340Format, ch340Parity, ch340Mark   = 0x9a, 0x2518, 0x38, 0x28
	)
	mark := c.mark
	switch {
	case c.model == ft232 && code == ftdiSetLatency:
		c.latency = value
	case c.model == ft232 && code == ftdiSetData:
		mark = value&ftdiParity == ftdiMark
	case c.model == ch340 && code == ch340Write && value == ch340Format:
		mark = index&ch340Parity == ch340Mark
	}
	if mark != c.mark && time.Now().Before(c.emptyAt) {
		c.sent += "(parity changed too early)"
	}
	c.mark = mark
}

// controlReply answers a control request.
func (c *chip) controlReply(setup [8]byte) []byte {
	const (
		getDescriptor, ofDevice, ofConfiguration = 6, 1, 2 // USB 2.0, 9.4
		ftdiGetStatus, ftdiGetLatency            = 5, 10
		ch340GetVersion                          = 0x5f
	)
	switch code, kind := setup[1], setup[3]; {
	case code == getDescriptor && kind == ofDevice: // USB 1.1, packets of 64 bytes, release 6.00, one configuration
		id, _ := binary.Append(nil, binary.LittleEndian, []uint16{c.model.vendor, c.model.product})
		return slices.Concat([]byte{18, ofDevice, 0x10, 1, 0, 0, 0, 64}, id, []byte{0, 6, 0, 0, 0, 1})
	case code == getDescriptor && kind == ofConfiguration:
		return []byte{
			9, ofConfiguration, 39, 0, 1, 1, 0, 0x80, 45,
			9, 4, 0, 0, 3, 0xFF, 0xFF, 0xFF, 0, // one interface of the vendor's own class
			7, 5, 0x80 | inPipe, 2, 64, 0, 0,
			7, 5, outPipe, 2, 64, 0, 0,
			7, 5, 0x80 | newsPipe, 3, 8, 0, 1,
		}
	case code == ftdiGetStatus:
		status := c.status(0)
		if c.mark && status[1]&ftdiEmpty == 0 {
			c.busy++
		}
		return status
	case code == ftdiGetLatency:
		return []byte{byte(c.latency)}
	case code == ch340GetVersion:
		return []byte{0x31, 0}
	}
	return []byte{0, 0}
}
