package qtp

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// entry describes one named value in the EEPROM.
type entry struct {
	name    string
	size    int // in bytes, as the hardware stores it
	valid   wire.ByteSet
	factory byte // the value of each byte until the entry is written
}

var (
	presence = entry{name: "presence", size: 1, valid: wire.AnyByte, factory: qtpcmd.Erased}
	// keyclick is a stored setting, so the board reads and checks it.
	keyclick = entry{name: settingKeyclick, size: 1}

	patternRows  = wire.Range(0, lcd.RowMask)
	messageCodes = wire.Range(qtpcmd.FirstMessageCode, math.MaxUint8)
)

func keyCode(key int) entry {
	return entry{name: "key-" + strconv.Itoa(key), size: 1, valid: wire.AnyByte, factory: qtpcmd.FactoryKeyCodes[key]}
}

func character(n int) entry {
	name := "character-" + strconv.Itoa(n)
	return entry{name: name, size: lcd.GlyphHeight, valid: patternRows, factory: qtpcmd.Erased}
}

func message(n int) entry {
	name := "message-" + strconv.Itoa(n)
	return entry{name: name, size: qtpcmd.MessageLength, valid: messageCodes, factory: qtpcmd.Erased}
}

// dataEntries holds, by name, the entries that INIT in local set-up erases (page 27). It
// includes the messages of the largest EEPROM, so that stored messages stay valid under a
// smaller eeprom setting.
var dataEntries = func() map[string]entry {
	all := map[string]entry{presence.name: presence}
	add := func(count int, numbered func(int) entry) {
		for n := range count {
			e := numbered(n)
			all[e.name] = e
		}
	}
	add(qtpcmd.Keys, keyCode)
	add(qtpcmd.UserCharacters, character)
	add(qtpcmd.MaxMessages, message)
	return all
}()

func checkStored(name, value string) error {
	e, ok := dataEntries[name]
	if !ok {
		return errors.New("a QTP stores nothing of that name")
	}
	return e.check([]byte(value))
}

func (e entry) check(data []byte) error {
	if len(data) != e.size {
		return fmt.Errorf("it has %d bytes, not %d", len(data), e.size)
	}
	for i, b := range data {
		if !e.valid.Has(b) {
			return fmt.Errorf("byte %d is %02Xh, outside %s", i, b, e.valid)
		}
	}
	return nil
}

// eeprom emulates the EEPROM chip, which ignores a write until it has finished the previous
// one.
type eeprom struct {
	board    *device.Board
	messages int

	// The name of the last write, and when it ends. Under timing=instant it takes no time.
	task    string
	readyAt time.Duration

	saving     int               // writes that have no result yet
	unsaved    map[string]string // entries whose save failed, for retry
	afterSaves func()            // if set, it is called when saving next reaches 0
}

func newEEPROM(b *device.Board) *eeprom {
	return &eeprom{board: b, unsaved: map[string]string{}, messages: qtpcmd.Messages(b.Setting(settingEEPROM).Int())}
}

func (m *eeprom) read(e entry) []byte {
	if value, ok := m.board.EEPROM()[e.name]; ok {
		return []byte(value)
	}
	return slices.Repeat([]byte{e.factory}, e.size)
}

// text returns length characters from the start of message first.
func (m *eeprom) text(first, length int) []byte {
	var text []byte
	for n := first; len(text) < length; n++ {
		text = append(text, m.read(message(n))...)
	}
	return text[:length]
}

// ready retries any failed save, and reports whether the EEPROM accepts a write.
func (m *eeprom) ready() bool {
	m.retry()
	return m.idle()
}

// idle reports whether the last write is over and none has failed.
func (m *eeprom) idle() bool { return len(m.unsaved) == 0 && m.board.Now() >= m.readyAt }

// retry repeats the saves that failed, so that a host that polls with ESC 3 can continue once
// the disk works again.
func (m *eeprom) retry() {
	if set := m.unsaved; len(set) > 0 {
		m.unsaved = map[string]string{}
		m.store(set)
	}
}

func (m *eeprom) store(set map[string]string) {
	m.saving++
	m.board.StoreThen(func(saved bool) {
		m.saving--
		if !saved {
			maps.Copy(m.unsaved, set)
		}
		m.reportIfSaved()
	}, set)
}

func (m *eeprom) reportIfSaved() {
	if report := m.afterSaves; report != nil && m.saving == 0 {
		m.afterSaves = nil
		report()
	}
}

// write stores data for the command c. If the EEPROM is not ready, it warns and returns false,
// and c must have no other effect (page 32).
func (m *eeprom) write(c *wire.Command, e entry, data []byte) bool {
	if !m.ready() {
		m.warnNotReady(c)
		return false
	}
	m.task = c.Name
	m.store(map[string]string{e.name: string(data)})
	if m.board.RealTiming() {
		m.readyAt = m.board.Now() + time.Duration(e.size)*qtpcmd.ByteWriteTime
	}
	return true
}

func (m *eeprom) warnNotReady(c *wire.Command) {
	if len(m.unsaved) > 0 {
		m.board.Warn(device.Ignored, "%s is ignored: the last write (%s) is not saved yet", c.Name, m.task)
		return
	}
	const resolution = 100 * time.Microsecond
	wait := (m.readyAt - m.board.Now() + resolution - 1).Truncate(resolution)
	m.board.Warn(device.Ignored, "%s is ignored: the EEPROM is busy with %s; "+
		"the host should have waited %v more, or until %s is answered with ACK",
		c.Name, m.task, wait, qtpcmd.QueryReady.Syntax())
}
