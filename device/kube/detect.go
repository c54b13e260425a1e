package kube

import (
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// detection tells the detect command which bytes are for the printer behind the display.
var detection = hook.Detect{Selection: func(t *wire.Token) (display, printer, ok bool) {
	if t.Command != kubecmd.SelectDevice {
		return false, false, false
	}
	selected := kubecmd.DevicesOf(t.Args[0])
	return selected != kubecmd.Printer, selected != kubecmd.Display, true
}}
