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

// store writes the EEPROM, unless its jumper forbids that (4.5.7).
func store(b *device.Board, set map[string]string, erase ...string) bool {
	if b.Setting(settingJumper) == jumperDisable {
		b.Warn(device.Ignored, "the EEPROM is not written, since %s=%s", settingJumper, jumperDisable)
		return false
	}
	return b.Store(set, erase...)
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
	case store(f.board, map[string]string{pageKey(f.page): string(data)}):
		f.board.Busy("writing the user area", qtermcmd.Save.Time)
		f.answer(wire.ACK)
	default:
		f.answer(wire.NAK)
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
