package tap

import (
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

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
