package kube

import (
	"bytes"

	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const printerData = "printer data"

var (
	selectPrefix = []byte(kubecmd.SelectDevice.Prefix)
	deviceNames  = [...]string{kubecmd.Printer: "printer", kubecmd.Display: "display", kubecmd.Both: "both"}
)

// printer is the state of the pass-through to the receipt printer, which ESC = selects
// (3.1.1).
type printer struct {
	selected      kubecmd.Devices
	forwardSelect bool
	// held is how many bytes of selectPrefix have been kept back, because it is not yet known
	// whether they begin ESC = or are data for the printer.
	held int
	// midCommand says that the start of the current command has been forwarded to the printer.
	midCommand bool
}

// ReceiveAux implements [device.AuxHandler]. The printer's status may arrive long after the
// host has selected the display again, so it is forwarded whatever is selected.
func (f *firmware) ReceiveAux(p []byte) { f.board.Send(p...) }

func (f *firmware) selectDevice(t *wire.Token) { f.choose(t.Args[:1], 0) }

// choose executes ESC = n. start is the command's offset relative to the current step, for a
// warning.
func (f *firmware) choose(n []byte, start int) {
	devices := kubecmd.DevicesOf(n[0])
	if devices == kubecmd.Both && !f.toleratesAt(start, "ESC = 3, printer and display together") {
		return
	}
	f.printer.selected = devices
	if f.printer.forwardSelect {
		f.board.SendAux(selectPrefix)
		f.board.SendAux(n)
	}
}

// passThrough is Receive while only the printer is selected. It forwards everything but ESC =.
func (f *firmware) passThrough(p []byte) int {
	switch held := f.printer.held; {
	case held == 0 && beginsWithSelect(p):
		return f.host.Step(p)
	case held == len(selectPrefix) && kubecmd.DevicesOf(p[0]) != 0:
		f.board.TraceData(kubecmd.SelectDevice.Name, p[:1])
		f.printer.held = 0
		f.choose(p[:1], -held)
		return 1
	case held < len(selectPrefix) && p[0] == selectPrefix[held]:
		f.board.TraceData(printerData, p[:1])
		f.printer.held++
		return 1
	case held > 0:
		f.releaseHeld()
		return 0
	}
	if end := bytes.IndexByte(p, selectPrefix[0]); end >= 0 {
		p = p[:end]
	}
	f.board.TraceData(printerData, p)
	f.board.SendAux(p)
	return len(p)
}

func beginsWithSelect(p []byte) bool {
	n, ok := bytes.CutPrefix(p, selectPrefix)
	return ok && len(n) > 0 && kubecmd.DevicesOf(n[0]) != 0
}

// copyToPrinter forwards the bytes that the display's parser has just consumed, while both
// devices are selected. The token is nil if those bytes end inside a command.
func (f *firmware) copyToPrinter(taken []byte, t *wire.Token) {
	switch p := &f.printer; {
	case t != nil && t.Kind == wire.Known && t.Command == kubecmd.SelectDevice:
		p.held = 0
	case t == nil && !p.midCommand && bytes.HasPrefix(selectPrefix[p.held:], taken):
		p.held += len(taken)
	default:
		f.releaseHeld()
		f.board.SendAux(taken)
		p.midCommand = t == nil
	}
}

func (f *firmware) releaseHeld() {
	f.board.SendAux(selectPrefix[:f.printer.held])
	f.printer.held = 0
}
