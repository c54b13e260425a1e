// Package qtpcmd is the command table of the grifo QTP 4x6. The emulation in device/qtp and
// the driver in host share it. The maker's manual, release 5.10, has no section numbers, so
// pages are cited.
package qtpcmd

import (
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	esc      = string(wire.ESC)
	extended = esc + "!"
)

// These execution times are assumed, since the manual gives none.
const (
	shortTime = 50 * time.Microsecond
	pageTime  = 2 * time.Millisecond
)

// Table is the protocol of all seven models (appendix A). Its parameter ranges are those of
// the largest display and EEPROM, and the firmware checks the limits of smaller ones.
var Table = wire.NewTable(wire.Table{Name: "qtp", Text: wire.AnyByte, TextTime: shortTime, Commands: []*wire.Command{
	Home, Left, Right, Down, Up, Return, NewLine, MoveTo,
	Backspace, Clear, ClearLine, ClearToLineEnd, ClearToPageEnd,
	CursorOff, CursorUnderline, CursorBlock, Bell, QueryVersion, OperatingMode,
	QueryReady, WritePresence, ReadPresence,
	SetKeyCode, ClickOn, ClickOff, StoreClickOn, StoreClickOff,
	DefineCharacter, StoreCharacter,
	QueryLastMessage, StoreMessage, ReadMessage, ShowMessages, ScrollMessages,
}})

// maxShown is how many messages fill the largest display.
const maxShown = 4

var messageNumber = wire.Param{Name: "message", Valid: wire.Range(0, MaxMessages-1)}

// messageText is a stored message.
var messageText = &wire.Payload{Syntax: "text", Text: true, More: func(args []byte) int {
	const length = 1 + MessageLength // with the message's number
	return length - len(args)
}}

// pattern returns the parameters of a user character: its number, then its rows from the top
// (figure 23).
func pattern() []wire.Param {
	params := []wire.Param{{Name: "n", Valid: wire.Range(0, UserCharacters-1)}}
	for row := range lcd.GlyphHeight {
		params = append(params, wire.Param{Name: "p" + strconv.Itoa(row), Valid: wire.Range(0, lcd.RowMask)})
	}
	return params
}
