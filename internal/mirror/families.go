package mirror

import (
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/protocol/aptcmd"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// What an answer depends on, beside the protocol.
const (
	onNothing = ""
	onScreen  = "what was on the screen before the tap began"
	onEEPROM  = "what the real panel's EEPROM holds"
	onMoment  = "what the real panel was doing at that moment"
)

// queries are the commands that may be answered.
var queries = map[*wire.Command]string{
	qtermcmd.QueryVersion: onNothing, qtermcmd.QueryStatus: onMoment, qtermcmd.QueryBuffer: onMoment,
	qtermcmd.QueryCursor: onScreen, qtermcmd.QueryCharacter: onScreen,
	qtermcmd.UserArea: onEEPROM, qtermcmd.UserAreaSize: onEEPROM, qtermcmd.UserPage: onEEPROM,

	qtpcmd.QueryVersion: onNothing, qtpcmd.QueryReady: onMoment,
	qtpcmd.ReadPresence: onEEPROM, qtpcmd.ReadMessage: onEEPROM, qtpcmd.QueryLastMessage: onEEPROM,

	aptcmd.ConnectionTest: onNothing,
}

// isUnasked reports whether a mirror sends data of its own accord.
func isUnasked(data []byte) bool {
	return len(data) == 1 && (data[0] == wire.XON || data[0] == wire.XOFF || data[0] == aptcmd.ResetByte)
}

// follow does to the mirror what the real panel's bytes show to have happened there.
func follow(p *panel.Panel, data []byte) {
	if p.Config().Model().Tables[0] != aptcmd.Table {
		return
	}
	// These fail only once the mirror has stopped.
	for _, code := range data {
		if code == aptcmd.ResetByte {
			_ = p.PowerCycle()
		}
		for name, sent := range aptcmd.KeyCodes {
			if sent == code && p.Config().Get("echo").On() {
				_ = p.Press(name)
			}
		}
	}
}
