package device

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// PowerOnHold is how long [Device.PowerCycle] holds its keys.
const PowerOnHold = time.Second

// Wiring holds the callbacks that receive a device's output. Any of them may be nil. A
// callback must not call the device, or keep the slice or token that it is passed.
type Wiring struct {
	Send    func([]byte) // to the host
	SendAux func([]byte) // on the second port
	// Announce receives power-on bytes, which should be kept until a host connects. It may be
	// called several times for one announcement. If it is nil, Send receives them.
	Announce func([]byte)
	// Reset is called when the firmware resets the panel. Bytes from Announce that
	// still wait for a host are then out of date.
	Reset func()
	Warn  func(Warning)
	// Trace receives each token from the host, before any warning about that token.
	Trace func(offset int64, t *wire.Token)

	// Memory is the EEPROM as the panel's last run left it.
	Memory Memory
	// Save makes a changed memory durable before it returns.
	Save func(Memory) error
	// StartSave, if set, replaces Save and must not wait for the disk. The caller reports the
	// result of each call later, with [Device.Saved]. See also [Device.Commit].
	StartSave func(Memory)

	// Paced matters under timing=real. If it is set, each byte of output is passed on once it
	// has crossed the line. Otherwise an answer is passed on whole, as it starts.
	Paced bool
	// SendKey receives the bytes of a key. If it is nil, Send receives them.
	SendKey func(Stroke, []byte)
	// KeysBlocked reports whether earlier keys are still stuck in the line's output. A live
	// panel repeats no key meanwhile.
	KeysBlocked func() bool
	// DropKey is called for a press that will never be sent. The reason does not name the key,
	// so it can be shown to viewers who must not learn it.
	DropKey func(s Stroke, reason string)
}

// Device is one panel. It is not safe for concurrent use.
type Device struct {
	board    Board
	firmware Firmware // nil without power
	received int64    // how many bytes the host has sent
	// warnedOff limits the warning about lost bytes to one for each time that the power is
	// off, however many reads deliver them.
	warnedOff         bool
	warnedOfEighthBit bool
	unfinished        unfinishedWatcher

	pending      []pendingChunk // input that waits for a save
	pendingBytes int
	completeness completeness

	heldAtPowerOn  []string
	powerOnRelease *Timer
	boardTimers    int // how many timers, at the start of Board.timers, outlive the firmware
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
	d.powerOnRelease = b.NewTimer(d.releasePowerOnKeys)
	if c.Get(SettingTiming) == realTiming {
		b.transmitter, b.pacer = newTransmitter(b), newPacer(d)
	}
	d.boardTimers = len(b.timers)
	d.boot(false)
	return d, nil
}

// boot starts new firmware. warm is true for a reset, and false for a power-on.
func (d *Device) boot(warm bool) {
	b := &d.board
	d.halt()
	format, _ := wire.ParseFormat(string(b.Setting(SettingFormat))) // Configure has checked it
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

// halt ends the firmware, and drops its timers and buffers.
func (d *Device) halt() {
	b := &d.board
	if h, ok := d.firmware.(ReleaseHandler); ok && b.config.live {
		h.SendReleases()
	}
	if b.transmitter != nil {
		b.transmitter.halt()
	}
	b.DiscardKeys("the panel was restarted or switched off")
	b.saver.dropCallbacks()
	d.firmware, b.parser, b.keyBuffer = nil, nil, nil
	d.completeness = completeness{missed: true}
	b.timers = slices.Delete(b.timers, d.boardTimers, len(b.timers))
	b.reset, b.buzzing, b.noRTS = false, false, true
	b.beep.Stop()
	d.unfinished.timer.Stop()
	if b.pacer != nil {
		b.pacer.dropBuffer()
	}
}

// afterFirmware must follow each call into the firmware. It carries out a reset that the
// firmware has asked for, and applies the key timeout.
func (d *Device) afterFirmware() {
	if d.board.reset {
		d.boot(true)
	}
	if d.board.keyTimeout > 0 || d.board.typedCode {
		d.board.expireKeys()
	}
}

// Config returns the configuration that the device was built with.
func (d *Device) Config() Config { return d.board.config }

// Setting returns a setting's current value, from the EEPROM if it is stored there.
func (d *Device) Setting(name string) Value { return d.board.Setting(name) }

// Memory returns the contents of the EEPROM.
func (d *Device) Memory() Memory { return d.board.memory }

// Port returns the parameters of the panel's serial port.
func (d *Device) Port() wire.Port { return d.board.port }

// Now returns the time up to which the device has run.
func (d *Device) Now() time.Duration { return d.board.now }

// Deadline returns the time at which the next timer fires, or false if none is running.
func (d *Device) Deadline() (time.Duration, bool) {
	if t := d.board.nextTimer(); t != nil {
		return t.at, true
	}
	return 0, false
}

// Advance runs the device up to the time now. An earlier time than [Device.Now] does nothing.
func (d *Device) Advance(now time.Duration) { d.run(now, nil) }

// Follow is [Device.Advance] for a real clock, where the caller may be running late.
//
// A late caller may not have read the host's latest bytes, so its delay must not count as
// silence on the line. Before a silence timer fires, Follow therefore asks wasSilent. If that
// returns false, Follow stops just before the timer and returns false. A live panel also skips
// the repeats that are overdue.
func (d *Device) Follow(now time.Duration, wasSilent func(until time.Duration) bool) bool {
	if d.board.config.live {
		d.board.clock = now
		d.board.dropOverdueKeys()
		d.afterFirmware() // expire old keys now, or catching up would send them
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
		d.afterFirmware()
	}
	b.now = max(b.now, now)
	return true
}

// Receive takes bytes from the host. Under timing=real it only puts them on the line, and they
// arrive as the time advances: see [Device.InFlight].
func (d *Device) Receive(c wire.Chunk) {
	offset := d.received
	d.received += int64(len(c.Data))
	if d.board.pacer != nil {
		d.board.pacer.transmit(offset, c)
		return
	}
	if n := d.execute(offset, c); n < len(c.Data) {
		d.postpone(offset+int64(n), wire.Chunk{Data: c.Data[n:], Marked: c.Marked})
	}
}

// execute passes bytes to the firmware and returns how many it consumed. Any others must wait
// until an EEPROM save has finished.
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
	// The UTF-8 detector is slow, so it runs only where there are bytes above 7Fh. Those of a
	// command that is still incomplete may have come in an earlier chunk.
	u := &b.utf8
	u.active = !u.warned && (high >= 0 || u.active && (u.run.open || b.parser != nil && b.parser.Pending()))
	b.observed = u.active || b.wiring.Trace != nil
	if d.completeness.missed && b.config.live && len(c.Data) > 0 {
		d.markStale()
	}
	p := c.Data
	for len(p) > 0 && !b.saver.blocksInput() {
		b.offset, b.warnOffset = offset, offset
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
	// Later warnings from keys and timers must not point at the last command.
	b.offset, b.warnOffset = offset, offset
	d.afterFirmware()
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

// EndInput tells the device that a capture has ended. Bytes that are still on the line or in
// the buffer are executed, and an unfinished command raises a warning.
func (d *Device) EndInput() {
	for p := d.board.pacer; p != nil && p.active(); {
		next, _ := d.Deadline()
		d.Advance(next)
	}
	if d.board.parser != nil {
		d.board.parser.Flush("the input ends")
		d.afterFirmware()
	}
	d.board.utf8.endRun(&d.board)
	d.PreviewOutput()
}

// ReceiveAux takes bytes from the second port.
func (d *Device) ReceiveAux(p []byte) {
	if h, ok := d.firmware.(AuxHandler); ok && len(p) > 0 {
		h.ReceiveAux(p)
		d.afterFirmware()
	}
}

// SetCTS sets the panel's CTS input, which is the host's RTS.
func (d *Device) SetCTS(mayTransmit bool) {
	if mayTransmit == d.board.CTS() {
		return
	}
	d.board.noCTS = !mayTransmit
	if t := d.board.transmitter; t != nil {
		t.startNext()
	}
	if h, ok := d.firmware.(CTSHandler); ok {
		h.CTSChanged()
		d.afterFirmware()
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
