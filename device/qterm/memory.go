package qterm

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/qdata"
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

// store is a write whose result the terminal does not report.
func store(b *device.Board, set map[string]string, erase ...string) {
	if writable(b) {
		b.Store(set, erase...)
	}
}

func (f *firmware) saveParams() {
	f.params[qdata.Dig0], f.params[qdata.Dig1] = f.signals.outputs[0], f.signals.outputs[1]
	set, erase := f.terminal.ParamEntries(*f.params)
	store(f.board, set, erase...)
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

// writePage answers ACK only once the page is safe. Keys go on meanwhile.
func (f *firmware) writePage(data []byte) {
	p := &f.packet
	answer := func(b byte) { f.answer(b) }
	if f.mode != modeDuplex { // the answer has its place among those of the packet
		place := len(p.data.bytes)
		f.answer(wire.NAK)
		answer = func(byte) {}
		if len(p.data.bytes) > place {
			p.stored, answer = true, func(b byte) { p.data.bytes[place] = b }
		}
	}
	f.board.StoreThen(func(saved bool) {
		if !saved {
			answer(wire.NAK)
			return
		}
		f.board.Busy("writing the user area", qtermcmd.Save.Time)
		answer(wire.ACK)
	}, map[string]string{pageKey(f.page): string(data)})
	if f.mode == modeDuplex {
		f.board.AwaitStore(func() {})
	}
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
