package panel

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// applyPort passes on a baud rate or format that the panel has changed.
func (p *Panel) applyPort() {
	port := p.device.Port()
	if port == p.port {
		return
	}
	p.port = port
	p.log.Info("the panel's port is now " + port.String())
	if p.host.link == nil {
		return
	}
	if err := p.host.link.Configure(port); err != nil {
		p.log.Error("the line keeps its old setting: " + err.Error())
	}
	p.host.link.SetRTS(p.rts)
	p.followFar()
}

func (p *Panel) applyRTS() {
	if p.rts != p.device.RTS() {
		if p.rts = !p.rts; p.host.link != nil {
			p.host.link.SetRTS(p.rts)
		}
	}
}

// SetCTS sets the CTS input of a panel whose line does not.
func (p *Panel) SetCTS(ready bool) {
	if p.enter() {
		defer p.leave()
		p.emit(Event{Kind: CTS, On: ready})
		p.device.SetCTS(ready)
	}
}

// SetHostObeys is [device.Device.SetHostObeys], for a panel whose line does not tell.
func (p *Panel) SetHostObeys(obeys bool) {
	if p.enter() {
		defer p.leave()
		p.device.SetHostObeys(obeys)
	}
}

// followFar takes in what the line knows of the host's port.
func (p *Panel) followFar() {
	status := p.host.status()
	far, before := status.Far, p.far
	// An input that nothing drives is low.
	far.NotReady = p.port.Handshake && (far.NotReady || !status.Connected && p.config.IsLive())
	p.far = far
	if far.NotReady != before.NotReady {
		p.emit(Event{Kind: CTS, On: !far.NotReady})
		p.device.SetCTS(!far.NotReady)
	}
	if far.ObeysXOFF != before.ObeysXOFF {
		p.emit(Event{Kind: Obeys, On: far.ObeysXOFF})
		p.device.SetHostObeys(far.ObeysXOFF)
	}
	if far.Port.Baud == 0 {
		p.mismatch = ""
	} else if far.Port.Baud != p.port.Baud {
		p.warnOfMismatch(device.SettingBaud, fmt.Sprint(far.Port.Baud), fmt.Sprint(p.port.Baud))
	}
}

// checkFormat waits for data, since a client sets its format piece by piece.
func (p *Panel) checkFormat() {
	theirs, ours := p.far.Port.Format, p.port.Format
	if theirs != (wire.Format{}) && !p.port.NinthBit && p.far.Port.Baud == p.port.Baud &&
		(theirs.DataBits != ours.DataBits || theirs.Parity != ours.Parity) {
		p.warnOfMismatch(device.SettingFormat, theirs.String(), ours.String())
	}
}

func (p *Panel) warnOfMismatch(setting, theirs, ours string) {
	text := fmt.Sprintf("the host has set %s %s, but the panel has %s=%s: on the real panel this host would fail", setting, theirs, setting, ours)
	if text != p.mismatch {
		p.mismatch = text
		p.warn(device.Warning{Offset: p.counts.Received, Kind: device.LineFault, Text: text})
	}
}
