package qterm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// pagePrefix followed by a page number is the EEPROM key of a page of the user area.
const pagePrefix = "user-page-"

func pageKey(page int) string { return pagePrefix + strconv.Itoa(page) }

// checkPage reports whether an EEPROM key names a page of the user area and, if it does,
// whether the entry is valid for this model.
func (v variant) checkPage(key, value string) (isPage bool, err error) {
	digits, isPage := strings.CutPrefix(key, pagePrefix)
	page, _ := strconv.Atoi(digits)
	switch {
	case key != pageKey(page) || page < 0 || page >= qtermcmd.Pages || page > 0 && !v.iv:
		err = fmt.Errorf("a %s has no such page", v.name)
	case len(value) > qtermcmd.PageSize:
		err = fmt.Errorf("%d bytes are more than the %d of a page", len(value), qtermcmd.PageSize)
	}
	return isPage, err
}

// checkWritable reports whether the EEPROM's jumper allows a write (4.5.7), and warns if it does
// not.
func checkWritable(b *device.Board) bool {
	if b.Setting(settingJumper) == jumperDisable {
		b.Warn(device.Ignored, "the EEPROM is not written, since %s=%s", settingJumper, jumperDisable)
		return false
	}
	return true
}

// store writes to the EEPROM and calls report with the result, either at once or when the disk
// has finished. The response to the present packet waits for that result.
func (f *firmware) store(report func(saved bool), set map[string]string, erase ...string) {
	r := &response{}
	if f.packet.isOurs() {
		r = f.packet.next
	}
	f.unsaved++
	r.unsaved++
	f.board.StoreThen(func(saved bool) {
		f.unsaved--
		r.unsaved--
		report(saved)
		if r.waiting && r.unsaved == 0 {
			f.respond()
		}
	}, set, erase...)
}

// answeringCommands lists the commands that can send an answer. A host that gets an answer may assume
// that its earlier writes to the EEPROM are complete.
var answeringCommands = []*wire.Command{
	qtermcmd.QueryVersion, qtermcmd.QueryStatus, qtermcmd.QueryCursor, qtermcmd.QueryCharacter,
	qtermcmd.UserArea, qtermcmd.UserAreaSize, qtermcmd.UserPage, qtermcmd.RunMacro,
}

// waitsForSaves reports whether a command has to wait for pending writes to the EEPROM.
// Other commands run at once, so that a slow disk delays neither the screen nor XON.
func (f *firmware) waitsForSaves(c *wire.Command) bool {
	return c == qtermcmd.Reset || f.mode == modeDuplex && slices.Contains(answeringCommands, c)
}

// executeAfterSaves executes t once the pending writes have finished. It copies the bytes of
// t, because the parser reuses them.
func (f *firmware) executeAfterSaves(t wire.Token) {
	t.Raw, t.Args = slices.Clone(t.Raw), slices.Clone(t.Args)
	f.board.AwaitStore(func() { f.host.Execute(&t) })
}

// saveParams executes ESC i, which makes the present parameters the power-on values (2.2.45).
func (f *firmware) saveParams() {
	f.params[qdata.Dig0], f.params[qdata.Dig1] = f.signals.outputs[0], f.signals.outputs[1]
	set, erase := f.terminal.ParamEntries(*f.params)
	if checkWritable(f.board) {
		f.store(func(bool) {}, set, erase...)
	}
}

func (f *firmware) pageSize() int {
	if f.mode == modeMultidrop {
		return qtermcmd.MultidropPageSize
	}
	return qtermcmd.PageSize
}

// accessUserArea executes ESC m, which reads or writes the selected page (2.2.49).
func (f *firmware) accessUserArea(t *wire.Token) {
	if t.Int(0) == qtermcmd.UserRead {
		data := f.board.EEPROM()[pageKey(f.page)]
		f.answer(qtermcmd.Counted([]byte(data[:min(len(data), f.pageSize())]))...)
		return
	}
	data, ok := f.countedData(t)
	switch {
	case !ok:
	case len(data) > f.pageSize():
		f.board.Warn(device.Overflow, "%s: a multidrop unit stores %d bytes, not %d; refused",
			t.Command.Name, f.pageSize(), len(data))
		f.answer(wire.NAK)
	case checkWritable(f.board):
		f.writePage(data)
	default:
		f.answer(wire.NAK)
	}
}

// writePage stores the selected page, and answers ACK only once it is on disk.
func (f *firmware) writePage(data []byte) {
	answer := func(b byte) { f.answer(b) }
	if f.mode != modeDuplex {
		// Reserve a byte in the response, so that the result keeps its place among the
		// packet's answers. No byte is added for a broadcast or a full response.
		r, place := f.packet.next, len(f.packet.next.bytes)
		f.answer(wire.NAK)
		answer = func(byte) {}
		if len(r.bytes) > place {
			answer = func(b byte) { r.bytes[place] = b }
		}
	}
	f.store(func(saved bool) {
		if !saved {
			answer(wire.NAK)
			return
		}
		f.board.Busy("writing the user area", qtermcmd.Save.Time)
		answer(wire.ACK)
	}, map[string]string{pageKey(f.page): string(data)})
}

// selectPage executes ESC o, which selects a page, or answers the selected page or the page
// count.
func (f *firmware) selectPage(t *wire.Token) {
	switch t.Int(0) {
	case qtermcmd.PageCount:
		f.answer(qtermcmd.PageBytes(qtermcmd.Pages)...)
	case qtermcmd.GetPage:
		f.answer(qtermcmd.PageBytes(f.page)...)
	default:
		page, ok := qtermcmd.PageOf(t.Payload())
		if !ok || page >= qtermcmd.Pages {
			f.board.Warn(device.OutOfRange, "%s: %s is none of the %d pages; ignored",
				t.Command.Name, wire.Notation(t.Payload()), qtermcmd.Pages)
			return
		}
		f.page = page
	}
}
