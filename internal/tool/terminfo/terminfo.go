// Package terminfo writes a panel's terminfo entry, so that a curses program can draw on it.
// It is the terminfo command, and docs/reference/commands.md describes the entries.
//
// The package knows no family. It takes what it can from the model's [device.Drive] and keys.
// For the rest, it sends each command of the table to the emulated panel and looks at the result.
package terminfo

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Entry returns the source of the entry for a panel with these settings, as tic reads it.
// If terminfo cannot describe the panel, the error says why.
func Entry(c device.Config) (string, error) {
	e, err := describe(c)
	if err != nil {
		return "", fmt.Errorf("terminfo cannot describe the %s: %w", nameWithSettings(c.Model().Name, c), err)
	}
	return e.String(), nil
}

func nameWithSettings(name string, c device.Config) string {
	if len(c.Assignments()) == 0 {
		return name
	}
	return name + " with " + strings.Join(c.Assignments(), " ")
}

func describe(c device.Config) (*entry, error) {
	m, drive := c.Model(), c.Drive()
	switch {
	case drive.Table == nil:
		return nil, errors.New("its model does not say how a host drives it")
	case drive.WriteAt != nil:
		return nil, errors.New("it takes its text inside commands or packets, and curses sends text as it is")
	case drive.MoveTo == nil:
		return nil, errors.New("it has no command that places the cursor")
	}
	p, e := newProbe(c), &entry{name: cmp.Or(m.TerminfoName, m.Name), title: m.Title, strings: map[string]string{}}
	e.note("Made by faceplate terminfo for the %s.", nameWithSettings(m.Name, c))
	e.rows, e.cols = c.Size()
	for _, call := range drive.SetUp {
		if encode(call) == "" {
			e.note("Terminfo cannot send a NUL, so the set-up leaves out the command %q.", call.Command.Name)
		}
	}
	if !p.does("", func(*screen) {}, p.places()...) {
		return nil, errors.New("it does not show plain text at its cursor, as when it waits for an address on a bus")
	}
	if !p.does(p.moveTo(place{0, 1}), func(s *screen) { s.cursor = place{0, 1} }, place{}) {
		return nil, errors.New("it answers its commands, and curses would take the answers for keys")
	}
	// Curses sends smcup when it starts, but is2 is sent only by "tput init".
	e.set("is2", p.setUp)
	e.set("smcup", p.setUp)
	found := p.findEffects()
	for name, data := range found {
		e.set(name, data)
	}
	cup, err := cursorAddress(p, found["home"])
	if err != nil {
		return nil, err
	}
	e.strings["cup"] = cup
	clearAll := p.findClear(found)
	if clearAll == "" {
		return nil, errors.New("it has no command that clears the screen")
	}
	e.set("clear", clearAll)
	e.set("bel", encode(drive.Bell))
	e.addCursorStyles(drive)
	e.addMargin(p)
	e.addReverse(p)
	e.addKeys(p.start().Keys())
	e.noteCharacters(drive)
	return e, nil
}

// encode returns a call's bytes. It returns "" if the panel lacks the command, or if it has a NUL,
// which terminfo would send as 80h.
func encode(call wire.Call) string {
	if call.Command == nil {
		return ""
	}
	data, err := call.Bytes()
	if err != nil || slices.Contains(data, 0) {
		return ""
	}
	return string(data)
}

func (e *entry) addCursorStyles(drive device.Drive) {
	if drive.SetCursor == nil || len(drive.Cursors) == 0 {
		return
	}
	normal := drive.Cursors[max(slices.Index(drive.Cursors, lcd.CursorUnderline), 0)]
	e.set("civis", encode(drive.SetCursor(lcd.CursorNone)))
	e.set("cnorm", encode(drive.SetCursor(normal)))
	if normal != lcd.CursorBlock && slices.Contains(drive.Cursors, lcd.CursorBlock) {
		e.set("cvvis", encode(drive.SetCursor(lcd.CursorBlock)))
	}
}

// addMargin describes what follows a character in the last column.
func (e *entry) addMargin(p *probe) {
	switch p.margin() {
	case stays:
		return
	case wrapsAtOnce:
		e.flags = append(e.flags, "am")
	case other: // with xenl, curses assumes nothing about the cursor and places it anew
		e.flags = append(e.flags, "am", "xenl")
	}
	if p.lastCellScrolls() {
		e.note("A character in the last cell would scroll the screen, so curses leaves that cell blank.")
		return
	}
	// Under am, curses writes the last cell only between rmam and smam, and then expects the cursor there.
	e.note("rmam and smam move to the last cell, which lets curses write it although the panel wraps.")
	toLastCell := p.moveTo(place{e.rows - 1, e.cols - 1})
	e.set("rmam", toLastCell)
	e.set("smam", toLastCell)
}

func (e *entry) addReverse(p *probe) {
	on, off := p.findReverse()
	if on == "" || off == "" {
		return
	}
	e.set("rev", on)
	e.set("smso", on)
	e.set("rmso", off)
	e.set("sgr0", off)
}

// keyCapabilities has the capability for a key's name or legend, in lower case.
var keyCapabilities = map[string]string{
	"up": "kcuu1", "down": "kcud1", "left": "kcub1", "right": "kcuf1",
	"↑": "kcuu1", "↓": "kcud1", "←": "kcub1", "→": "kcuf1",
	"backspace": "kbs", "bksp": "kbs",
	"f1": "kf1", "f2": "kf2", "f3": "kf3", "f4": "kf4", "f5": "kf5", "f6": "kf6",
	"f7": "kf7", "f8": "kf8", "f9": "kf9", "f10": "kf10", "f11": "kf11", "f12": "kf12",
}

func (e *entry) addKeys(keys []device.Key) {
	for _, key := range keys {
		name := cmp.Or(keyCapabilities[strings.ToLower(key.Name)], keyCapabilities[strings.ToLower(key.Legend)])
		if name != "" && !strings.Contains(key.Code, string(wire.NUL)) {
			e.set(name, key.Code)
		}
	}
}

// noteCharacters lists the ASCII characters that the panel does not show, since terminfo cannot replace them.
func (e *entry) noteCharacters(drive device.Drive) {
	var missing []string
	for code := byte(' '); wire.IsPrintable(code); code++ {
		if !drive.Table.IsText(code) || drive.Charset[code] != rune(code) {
			missing = append(missing, string(rune(code)))
		}
	}
	if len(missing) > 0 {
		e.note("The panel shows other characters in place of these: %s", strings.Join(missing, " "))
	}
}
