package device

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// PowerOnHold is how long [Device.PowerCycle] holds its keys.
const PowerOnHold = time.Second

// Wiring is where a device's output goes. Any function may be nil. None may
// call the device or keep the slice or token that it is given.
type Wiring struct {
	Send    func([]byte) // to the host
	SendAux func([]byte) // on the second port
	// Announce gets bytes that are to wait for a host. If nil, Send gets them.
	Announce func([]byte)
	// Reset is called when the firmware resets the panel. Bytes from Announce that
	// still wait for a host are then out of date.
	Reset func()
	Warn  func(Warning)
	// Trace gets each token from the host, ahead of its warnings.
	Trace func(offset int64, t *wire.Token)

	// Memory is what the panel has kept from its last run.
	Memory Memory
	// Save makes a changed memory durable before it returns.
	Save func(Memory) error
	// StartSave, if set, takes the place of Save and must not wait for the disk.
	// Each call is answered later with [Device.Saved]. See also [Device.Commit].
	StartSave func(Memory)

	// Paced gives Send each byte only once it has crossed the line, under
	// timing=real. Without it, Send gets an answer whole, as it starts.
	Paced bool
	// SendKey gets the bytes of a key. If nil, Send gets them.
	SendKey func(Stroke, []byte)
	// KeysBlocked reports whether keys that were sent are stuck on the line. No key repeats then.
	KeysBlocked func() bool
	// DropKey gets a press that will never be sent, with a reason that names no key.
	DropKey func(s Stroke, reason string)
}

// Device is one panel. It is not safe for concurrent use.
type Device struct {
	board    Board
	firmware Firmware // nil without power
	received int64
	// warnedOff limits the warning about lost bytes to one each time the power
	// is off, however many reads bring them.
	warnedOff         bool
	warnedOfEighthBit bool
	unfinished        unfinishedWatch

	held         []heldChunk
	heldBytes    int
	completeness completeness

	heldAtPowerOn []string
	letGo         *Timer
	ownTimers     int // how many of the board's timers outlive the firmware
}

// New returns a device that was powered on at time 0.
func New(c Config, w Wiring) (*Device, error) {
	if err := c.model.CheckMemory(w.Memory); err != nil {
		return nil, err
	}
	d := &Device{board: Board{config: c, wiring: w, holds: map[string]*Hold{}}}
	b := &d.board
	b.program(w.Memory)
	b.beep = b.NewTimer(func() {})
	b.keyTimeout, b.expiry = c.Get(SettingKeyTimeout).Duration(), b.NewTimer(func() {})
	d.unfinished.timer = b.NewTimer(d.checkUnfinished)
	d.letGo = b.NewTimer(d.releasePowerOnKeys)
	if c.Get(SettingTiming) == realTiming {
		b.transmitter, b.pacer = newTransmitter(b), newPacer(d)
	}
	d.ownTimers = len(b.timers)
	d.boot(false)
	return d, nil
}

func (d *Device) boot(warm bool) {
	b := &d.board
	d.halt()
	format, _ := wire.ParseFormat(string(b.Setting(SettingFormat))) // a checked value
	b.port = wire.Port{Baud: b.Setting(SettingBaud).Int(), Format: format}
	b.warm, b.noRTS, d.warnedOff = warm, false, false
	if b.pacer != nil {
		b.pacer.restarting = warm
	}
	if warm && b.wiring.Reset != nil {
		b.wiring.Reset()
	}
	d.firmware = b.config.model.Boot(b)
	b.keyBuffer, _ = d.firmware.(KeyBuffer)
}

func (d *Device) halt() {
	b := &d.board
	if h, ok := d.firmware.(ReleaseHandler); ok && b.config.live {
		h.SendReleases()
	}
	if b.transmitter != nil {
		b.transmitter.halt()
	}
	b.DiscardKeys("the panel was restarted or switched off")
	b.saver.forget()
	d.firmware, b.parser, b.keyBuffer = nil, nil, nil
	d.completeness = completeness{missed: true}
	b.timers = slices.Delete(b.timers, d.ownTimers, len(b.timers))
	b.reset, b.buzzing, b.noRTS = false, false, true
	b.beep.Stop()
	d.unfinished.timer.Stop()
	if b.pacer != nil {
		b.pacer.dropBuffer()
	}
}

// settle follows each call of the firmware. It carries out a reset that the
// firmware has asked for, and keeps the key time-out.
func (d *Device) settle() {
	if d.board.reset {
		d.boot(true)
	}
	if d.board.keyTimeout > 0 {
		d.board.expireKeys()
	}
}

// Config returns the configuration that the device was built with.
func (d *Device) Config() Config { return d.board.config }

// Setting returns a setting's present value, from the EEPROM if it is stored.
func (d *Device) Setting(name string) Value { return d.board.Setting(name) }

// Memory returns what the panel would keep without power.
func (d *Device) Memory() Memory { return d.board.memory }

// Port returns how the panel's serial port is set.
func (d *Device) Port() wire.Port { return d.board.port }

// Now returns the time up to which the device has run.
func (d *Device) Now() time.Duration { return d.board.now }

// Deadline returns when the device next does something by itself, if ever.
func (d *Device) Deadline() (time.Duration, bool) {
	if t := d.board.nextTimer(); t != nil {
		return t.at, true
	}
	return 0, false
}

// Advance runs the device up to the time now. Time never runs backward.
func (d *Device) Advance(now time.Duration) { d.run(now, nil) }

// Follow is [Device.Advance] on a real clock, where the caller may be late. Our own
// delay is no silence on the line, so the device stops just short of the end of a
// pause that wasSilent does not confirm, and then reports false. A live panel
// also skips the repeats that are overdue.
func (d *Device) Follow(now time.Duration, wasSilent func(until time.Duration) bool) bool {
	if d.board.config.live {
		d.board.present = now
		d.board.dropOverdueKeys()
		d.settle() // keys that have grown too old must not leave on the way
	}
	return d.run(now, wasSilent)
}

func (d *Device) run(now time.Duration, wasSilent func(until time.Duration) bool) bool {
	b := &d.board
	for t := b.nextTimer(); t != nil && t.at <= now; t = b.nextTimer() {
		if t.silence && wasSilent != nil && d.InFlight() == 0 && !wasSilent(t.at) {
			b.now = max(b.now, t.at-1)
			return false
		}
		b.now, t.running = max(b.now, t.at), false
		t.fire()
		d.settle()
	}
	b.now = max(b.now, now)
	return true
}

// Receive takes bytes from the host. Under timing=real they only set out: see
// [Device.InFlight].
func (d *Device) Receive(c wire.Chunk) {
	offset := d.received
	d.received += int64(len(c.Data))
	if d.board.pacer != nil {
		d.board.pacer.transmit(offset, c)
		return
	}
	if n := d.execute(offset, c); n < len(c.Data) {
		d.hold(offset+int64(n), wire.Chunk{Data: c.Data[n:], Marked: c.Marked})
	}
}

// execute returns how many bytes it took. The rest must wait for a save.
func (d *Device) execute(offset int64, c wire.Chunk) int {
	b := &d.board
	if d.firmware == nil {
		if len(c.Data) > 0 && !d.warnedOff {
			d.warnedOff = true
			b.warnAt(offset, Lost, "the panel is switched off")
		}
		return len(c.Data)
	}
	high := firstHigh(c.Data)
	if high >= 0 && b.hasSevenBits() {
		return d.executeSevenBits(offset, c, high)
	}
	// A command that is still incomplete may have had its high bytes in an earlier chunk.
	u := &b.utf8
	u.active = !u.warned && (high >= 0 || u.active && (u.run.open || b.parser != nil && b.parser.Pending()))
	b.observed = u.active || b.wiring.Trace != nil
	if d.completeness.missed && b.config.live && len(c.Data) > 0 {
		d.doubtScreen()
	}
	p := c.Data
	for len(p) > 0 && !b.saver.holdsInput() {
		b.offset, b.blamed = offset, offset
		n := 1
		if h, ok := d.markHandler(c.Marked); ok {
			h.ReceiveMarked(p[0])
		} else {
			n = d.firmware.Receive(p)
		}
		p, offset = p[n:], offset+int64(n)
		if b.reset {
			d.boot(true)
			d.completeness.missed = false // the host knows that the screen is blank
		}
	}
	// What keys and timers cause from here on is blamed on no earlier byte.
	b.offset, b.blamed = offset, offset
	d.settle()
	d.watchUnfinished()
	return len(c.Data) - len(p)
}

func (d *Device) markHandler(marked bool) (MarkHandler, bool) {
	if !marked {
		return nil, false
	}
	h, ok := d.firmware.(MarkHandler)
	return h, ok
}

// EndInput says that a capture is over: what is on its way is executed, and a
// command that it broke off raises a warning.
func (d *Device) EndInput() {
	for p := d.board.pacer; p != nil && p.active(); {
		next, _ := d.Deadline()
		d.Advance(next)
	}
	if d.board.parser != nil {
		d.board.parser.Flush("the input ends")
		d.settle()
	}
	d.board.utf8.endRun(&d.board)
	d.PreviewOutput()
}

// ReceiveAux takes bytes from the second port.
func (d *Device) ReceiveAux(p []byte) {
	if h, ok := d.firmware.(AuxHandler); ok && len(p) > 0 {
		h.ReceiveAux(p)
		d.settle()
	}
}

// SetCTS sets the panel's CTS input, which is the host's RTS.
func (d *Device) SetCTS(mayTransmit bool) {
	if mayTransmit == d.board.CTS() {
		return
	}
	d.board.noCTS = !mayTransmit
	if t := d.board.transmitter; t != nil {
		t.launch()
	}
	if h, ok := d.firmware.(CTSHandler); ok {
		h.CTSChanged()
		d.settle()
	}
}

// RTS returns the panel's RTS output: whether it is ready.
func (d *Device) RTS() bool { return !d.board.noRTS }

// Snapshot returns what the panel shows. It shares no memory with the device.
func (d *Device) Snapshot() Snapshot {
	m := d.board.config.model
	var s Snapshot
	if d.firmware != nil {
		s = d.firmware.Snapshot()
	} else {
		s = SnapshotOf(lcd.NewScreen(d.board.config.Size()))
		s.Off = true
	}
	for _, i := range m.Indicators {
		switch {
		case s.Off && slices.Contains(i.Values, Off):
			s.Indicators[i.Name] = Off
		case s.Off:
			s.Indicators[i.Name] = i.Values[0]
		case i.Kind == Buzzer:
			s.Indicators[i.Name] = OnOff(d.board.Buzzing())
		}
	}
	s.Model, s.Beeps = m.Name, d.board.beeps
	return s
}
