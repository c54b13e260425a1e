package tap

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/protocol/aptcmd"
)

const (
	aptFamily   = "apt"
	aptAltKey   = "alt"
	settingEcho = "echo"
)

// followPanel does to the mirror what the real panel's bytes show was done to
// it. Only an APT tells: of a restart (4.4), and of each key that it echoes.
func followPanel(mirror *panel.Panel, sent []byte) {
	config := mirror.Config()
	if config.Model().Family != aptFamily {
		return
	}
	// The only error is that of a mirror that has been closed.
	for _, b := range sent {
		if b == aptcmd.ResetByte {
			_ = mirror.PowerCycle()
		}
		if !config.Get(settingEcho).On() {
			continue
		}
		for key, code := range aptcmd.KeyCodes {
			switch b {
			case code:
				_ = mirror.Press(key)
			case code + aptcmd.AltBit:
				_ = mirror.SetKey(aptAltKey, true)
				_ = mirror.Press(key)
				_ = mirror.SetKey(aptAltKey, false)
			}
		}
	}
}

// Limits says what the real keys do to the screen that the mirror cannot show.
func Limits(config device.Config, passive bool) (notes []string) {
	if mode := config.Get("mode"); mode == "block" || mode == "multidrop" {
		notes = append(notes, "what is typed on the real panel shows on its screen, but not on the mirror")
	}
	if passive && config.Get(settingEcho).On() {
		notes = append(notes, "without --to-line, the keys that the real panel echoes do not show on the mirror")
	}
	return notes
}
