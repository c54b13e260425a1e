package device

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// maxUnsaved is how many writes may wait for their result before the host's bytes wait too.
const maxUnsaved = 1024

// saver follows the saves of [Wiring.StartSave]. One is under way at a time, and
// the writes that come meanwhile go into the next.
type saver struct {
	safe          Memory // what stands if a save fails
	current, next *save  // nil for none

	awaited bool // the host's bytes wait until no save is left
	then    []func()
}

type save struct {
	memory Memory
	done   []func(saved bool)
}

func (s *saver) holdsInput() bool {
	return s.awaited || s.next != nil && len(s.next.done) >= maxUnsaved
}

// forget drops the callbacks of firmware that has ended. The saves go on.
func (s *saver) forget() {
	s.then = nil
	for _, pending := range []*save{s.current, s.next} {
		if pending != nil {
			pending.done = nil
		}
	}
}

// Store erases and sets EEPROM entries, all or none, and reports whether they
// are safe. If not, it has raised a warning and the old contents stand. Under
// [Wiring.StartSave] it cannot know, and reports true: see [Board.StoreThen].
func (b *Board) Store(set map[string]string, erase ...string) bool {
	safe := true
	b.StoreThen(func(saved bool) { safe = saved }, set, erase...)
	return safe
}

// StoreThen is [Board.Store] for a disk that takes its time. The entries can be
// read back at once, and done is called, now or later, when they are safe or
// have been taken back.
func (b *Board) StoreThen(done func(saved bool), set map[string]string, erase ...string) {
	next := b.memory
	next.EEPROM = changed(next.EEPROM, set, erase)
	if b.wiring.StartSave != nil {
		b.memory = next
		b.queueSave(done)
		return
	}
	// What was last saved counts, not b.memory: the save at the start may have failed.
	saved := next.equal(b.wiring.Memory) || b.saveNow(next)
	if saved {
		b.memory = next
	}
	done(saved)
}

// AwaitStore calls then, now or later, once every write has its result. Until
// then the firmware gets keys and timers, but none of the host's bytes.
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
			b.warnOfStore(err)
			return false
		}
	}
	b.wiring.Memory = m
	return true
}

func (b *Board) warnOfStore(err error) { b.Warn(StoreFailed, "the EEPROM was not written: %v", err) }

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

// Commit starts to save what the settings have written to the EEPROM, which
// under [Wiring.StartSave] does not happen by itself.
func (d *Device) Commit() {
	if b := &d.board; b.wiring.StartSave != nil && !b.memory.equal(b.wiring.Memory) {
		b.queueSave(func(bool) {})
	}
}

// Saved ends the save that [Wiring.StartSave] began. A failure takes back the
// later writes too, since they build on it.
func (d *Device) Saved(err error) {
	b, s := &d.board, &d.board.saver
	done := s.current.done
	if err == nil {
		s.safe, b.wiring.Memory = s.current.memory, s.current.memory
	} else {
		b.warnOfStore(err)
		if s.next != nil {
			done = append(done, s.next.done...)
		}
		b.memory, s.next = s.safe, nil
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
	d.settle()
	d.executeHeld()
}

// heldChunk is bytes from the host that wait for a save.
type heldChunk struct {
	offset int64
	wire.Chunk
}

func (d *Device) hold(offset int64, c wire.Chunk) {
	c.Data = slices.Clone(c.Data)
	d.held, d.heldBytes = append(d.held, heldChunk{offset, c}), d.heldBytes+len(c.Data)
}

func (d *Device) executeHeld() {
	if p := d.board.pacer; p != nil {
		p.work()
		p.launch()
	}
	for len(d.held) > 0 && !d.board.saver.holdsInput() {
		first := &d.held[0]
		n := d.execute(first.offset, first.Chunk)
		first.offset, first.Data, d.heldBytes = first.offset+int64(n), first.Data[n:], d.heldBytes-n
		if len(first.Data) == 0 {
			d.held = d.held[1:]
		}
	}
}
