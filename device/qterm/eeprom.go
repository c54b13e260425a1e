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

// pagePrefix and its number name a page of the user area in the EEPROM.
const pagePrefix = "user-page-"

func pageKey(page int) string { return pagePrefix + strconv.Itoa(page) }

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

// writable reports whether the EEPROM's jumper allows a write (4.5.7).
func writable(b *device.Board) bool {
	if b.Setting(settingJumper) == jumperDisable {
		b.Warn(device.Ignored, "the EEPROM is not written, since %s=%s", settingJumper, jumperDisable)
		return false
	}
	return true
}

// store writes the EEPROM, and reports the result now or later. A packet's response waits for it.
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

// answering lists the commands after which, in duplex mode, the host may take an earlier write for done.
var answering = []*wire.Command{
	qtermcmd.QueryVersion, qtermcmd.QueryStatus, qtermcmd.QueryCursor, qtermcmd.QueryCharacter,
	qtermcmd.UserArea, qtermcmd.UserAreaSize, qtermcmd.UserPage, qtermcmd.RunMacro,
}

// mustFollowSaves reports whether a command waits for the disk. All others go on,
// so that the screen stays true and XON is heard.
func (f *firmware) mustFollowSaves(c *wire.Command) bool {
	return c == qtermcmd.Reset || f.mode == modeDuplex && slices.Contains(answering, c)
}

func (f *firmware) executeAfterSaves(t wire.Token) {
	t.Raw, t.Args = slices.Clone(t.Raw), slices.Clone(t.Args)
	f.board.AwaitStore(func() { f.host.Execute(&t) })
}

func (f *firmware) saveParams() {
	f.params[qdata.Dig0], f.params[qdata.Dig1] = f.signals.outputs[0], f.signals.outputs[1]
	set, erase := f.terminal.ParamEntries(*f.params)
	if writable(f.board) {
		f.store(func(bool) {}, set, erase...)
	}
}

func (f *firmware) pageSize() int {
	if f.mode == modeMultidrop {
		return qtermcmd.MultidropPageSize
	}
	return qtermcmd.PageSize
}

func (f *firmware) accessUserArea(t *wire.Token) {
	if t.Int(0) == qtermcmd.UserRead {
		data := f.board.EEPROM()[pageKey(f.page)]
		f.answer(qtermcmd.Counted([]byte(data[:min(len(data), f.pageSize())]))...)
		return
	}
	data, ok := f.counted(t)
	switch {
	case !ok:
	case len(data) > f.pageSize():
		f.board.Warn(device.Overflow, "%s: a multidrop unit stores %d bytes, not %d; refused", t.Command.Name, f.pageSize(), len(data))
		f.answer(wire.NAK)
	case writable(f.board):
		f.writePage(data)
	default:
		f.answer(wire.NAK)
	}
}

// writePage answers ACK only once the page is safe.
func (f *firmware) writePage(data []byte) {
	answer := func(b byte) { f.answer(b) }
	if f.mode != modeDuplex { // the answer keeps its place among those of the packet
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

func (f *firmware) selectPage(t *wire.Token) {
	switch t.Int(0) {
	case qtermcmd.PageCount:
		f.answer(qtermcmd.PageBytes(qtermcmd.Pages)...)
	case qtermcmd.GetPage:
		f.answer(qtermcmd.PageBytes(f.page)...)
	default:
		page, ok := qtermcmd.PageOf(t.Payload())
		if !ok || page >= qtermcmd.Pages {
			f.board.Warn(device.OutOfRange, "%s: %s is none of the %d pages; ignored", t.Command.Name, wire.Notation(t.Payload()), qtermcmd.Pages)
			return
		}
		f.page = page
	}
}
