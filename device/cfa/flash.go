package cfa

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The EEPROM's entries. The boot state is kept as the packets that would restore it.
const flashEntry, bootEntry = "user-flash", "boot-state"

// store answers a command once the entries are saved, so that a host never relies on what a power cut would lose.
func (f *firmware) store(c *wire.Command, entries map[string]string) ([]byte, error) {
	f.Board.StoreThen(func(saved bool) {
		if saved {
			f.answer(c)
		} else {
			f.refuse(c.Type[0])
		}
	}, entries)
	return nil, errAnswered
}

func (f *firmware) writeFlash(t *wire.Token) ([]byte, error) {
	return f.store(writeFlash, map[string]string{flashEntry: string(t.Payload())})
}

func (f *firmware) readFlash(*wire.Token) []byte {
	data := make([]byte, flashSize)
	copy(data, f.Board.EEPROM()[flashEntry])
	return data
}

// storeBootState stores the items that the data sheet lists (4).
func (f *firmware) storeBootState(*wire.Token) ([]byte, error) {
	var state []byte
	add := func(c *wire.Command, data ...byte) {
		if slices.Contains(f.table.Commands, c) {
			state = append(state, packet(c.Type[0], data...)...)
		}
	}
	for row := range f.rows {
		add(f.writeAt, append([]byte{0, byte(row)}, f.codes(row)...)...)
	}
	for n := range byte(glyphCount) {
		dots := f.Screen.UserGlyph(n)
		add(defineGlyph, append([]byte{n}, dots[:]...)...)
	}
	for n, p := range f.gpio {
		add(f.setPin, byte(n), p.level, p.mode)
	}
	cursor := f.Screen.Cursor
	add(f.moveTo, byte(cursor.Col), byte(cursor.Row))
	add(f.setCursor, byte(max(slices.Index(cursorStyles, cursor.Style), 0)))
	add(f.setContrast, f.contrast)
	add(setBacklight, f.backlight)
	add(setKeyReports, f.presses, f.releases)
	add(setATX, f.atx)
	add(setFanPower, f.fans.power[:]...)
	add(setGlitchDelay, f.fans.glitchDelay[:]...)
	return f.store(storeBoot,
		map[string]string{bootEntry: string(state), device.SettingBaud: strconv.Itoa(f.Board.Port().Baud)})
}

func (f *firmware) loadBootState() {
	// checkStored has accepted the entry already.
	_ = f.readBootState(f.Board.EEPROM()[bootEntry], func(t *wire.Token) { _, _ = f.handlers[t.Command](f, t) })
}

// readBootState calls each for the packets of a boot state, up to one that storeBootState cannot have written.
func (v *variant) readBootState(state string, each func(*wire.Token)) error {
	storable := []*wire.Command{
		v.writeAt, defineGlyph, v.setPin, v.moveTo, v.setCursor, v.setContrast, setBacklight, setKeyReports, setATX,
		setFanPower, setGlitchDelay,
	}
	parser := wire.NewParser(v.table)
	for rest := []byte(state); len(rest) > 0; {
		t, n := parser.Next(rest)
		if t == nil || t.Kind != wire.Known || !slices.Contains(storable, t.Command) {
			return fmt.Errorf("byte %d does not begin a packet that sets the boot state", len(state)-len(rest))
		}
		each(t)
		rest = rest[n:]
	}
	return nil
}

func (v *variant) checkStored(key, value string) error {
	switch {
	case key == bootEntry:
		return v.readBootState(value, func(*wire.Token) {})
	case key != flashEntry:
		return errors.New("the " + v.name + " stores only its settings, " + bootEntry + " and " + flashEntry)
	case len(value) != flashSize:
		return fmt.Errorf("it has %d bytes, and must have %d", len(value), flashSize)
	}
	return nil
}
