package device

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// maxUnsaved is how many EEPROM writes may be queued before the host's input is blocked.
const maxUnsaved = 1024

// saver tracks the asynchronous saves of [Wiring.StartSave]. Only one runs at a time, and the
// writes that come meanwhile are combined into the next.
type saver struct {
	lastSaved     Memory // what the memory reverts to if a save fails
	current, next *save  // nil for none

	awaited bool     // AwaitStore blocks the input until all saves have finished
	then    []func() // the callbacks of AwaitStore
}

type save struct {
	memory Memory
	done   []func(saved bool)
}

func (s *saver) blocksInput() bool {
	return s.awaited || s.next != nil && len(s.next.done) >= maxUnsaved
}

// dropCallbacks removes the callbacks of firmware that has ended. The saves continue.
func (s *saver) dropCallbacks() {
	s.then = nil
	for _, pending := range []*save{s.current, s.next} {
		if pending != nil {
			pending.done = nil
		}
	}
}

// Store erases and sets EEPROM entries atomically, and reports whether they were saved. If
// not, it has raised a warning and the old contents remain. Under [Wiring.StartSave] the
// result is not known yet, and Store reports true: see [Board.StoreThen].
func (b *Board) Store(set map[string]string, erase ...string) bool {
	safe := true
	b.StoreThen(func(saved bool) { safe = saved }, set, erase...)
	return safe
}

// StoreThen is [Board.Store] with a callback, for a slow disk. The entries can be read back at
// once. done is called, now or later, when they have been saved or reverted.
func (b *Board) StoreThen(done func(saved bool), set map[string]string, erase ...string) {
	next := b.memory
	next.EEPROM = withChanges(next.EEPROM, set, erase)
	if b.wiring.StartSave != nil {
		b.memory = next
		b.queueSave(done)
		return
	}
	// Compare with what was last saved. b.memory may differ from that, since the save at the
	// start may have failed.
	saved := next.equal(b.wiring.Memory) || b.saveNow(next)
	if saved {
		b.memory = next
	}
	done(saved)
}

// AwaitStore calls then, now or later, once every write has succeeded or failed. Meanwhile the
// firmware gets keys and timers, but no bytes from the host.
func (b *Board) AwaitStore(then func()) {
	if b.saver.current == nil {
		then()
		return
	}
	b.saver.awaited, b.saver.then = true, append(b.saver.then, then)
}

func (b *Board) saveNow(m Memory) bool {
	if b.wiring.Save != nil {
		if err := b.wiring.Save(m); err != nil {
			b.warnStoreFailed(err)
			return false
		}
	}
	b.wiring.Memory = m
	return true
}

func (b *Board) warnStoreFailed(err error) {
	b.Warn(StoreFailed, "the EEPROM was not written: %v", err)
}

func (b *Board) queueSave(done func(saved bool)) {
	s := &b.saver
	if s.next == nil {
		s.next = &save{}
	}
	s.next.memory, s.next.done = b.memory, append(s.next.done, done)
	b.startSave()
}

func (b *Board) startSave() {
	if s := &b.saver; s.current == nil && s.next != nil {
		s.current, s.next = s.next, nil
		b.wiring.StartSave(s.current.memory)
	}
}

// Commit starts to save what the settings have written to the EEPROM. Under
// [Wiring.StartSave], [New] does not do so, which lets a start that fails leave the stored
// state untouched.
func (d *Device) Commit() {
	if b := &d.board; b.wiring.StartSave != nil && !b.memory.equal(b.wiring.Memory) {
		b.queueSave(func(bool) {})
	}
}

// Saved reports the result of the save that [Wiring.StartSave] began. A failure also reverts
// the later writes, since they build on the failed one.
func (d *Device) Saved(err error) {
	b, s := &d.board, &d.board.saver
	done := s.current.done
	if err == nil {
		s.lastSaved, b.wiring.Memory = s.current.memory, s.current.memory
	} else {
		b.warnStoreFailed(err)
		if s.next != nil {
			done = append(done, s.next.done...)
		}
		b.memory, s.next = s.lastSaved, nil
	}
	s.current = nil
	b.startSave()
	for _, report := range done {
		report(err == nil)
	}
	if s.current == nil {
		then := s.then
		s.awaited, s.then = false, nil
		for _, resume := range then {
			resume()
		}
	}
	d.afterFirmware()
	d.executePending()
}

// pendingChunk is input from the host that waits for a save.
type pendingChunk struct {
	offset int64
	wire.Chunk
}

func (d *Device) postpone(offset int64, c wire.Chunk) {
	c.Data = slices.Clone(c.Data)
	d.pending, d.pendingBytes = append(d.pending, pendingChunk{offset, c}), d.pendingBytes+len(c.Data)
}

func (d *Device) executePending() {
	if p := d.board.pacer; p != nil {
		p.executeBuffered()
		p.startNext()
	}
	for len(d.pending) > 0 && !d.board.saver.blocksInput() {
		first := &d.pending[0]
		n := d.execute(first.offset, first.Chunk)
		first.offset, first.Data, d.pendingBytes = first.offset+int64(n), first.Data[n:], d.pendingBytes-n
		if len(first.Data) == 0 {
			d.pending = d.pending[1:]
		}
	}
}
