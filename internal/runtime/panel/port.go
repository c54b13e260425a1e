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
	p.followPeer()
}

func (p *Panel) applyRTS() {
	changed := p.rts != p.device.RTS()
	p.rts = p.device.RTS()
	if changed && p.host.link != nil {
		p.host.link.SetRTS(p.rts)
	}
}

// SetCTS sets the CTS input of a panel whose line does not report it.
func (p *Panel) SetCTS(ready bool) { p.step(func() { p.setCTS(ready) }) }

func (p *Panel) setCTS(ready bool) {
	p.emit(Event{Kind: CTS, On: ready})
	p.device.SetCTS(ready)
}

// SetHostObeys is [device.Device.SetHostObeys], for a panel whose line does not report it.
func (p *Panel) SetHostObeys(obeys bool) { p.step(func() { p.setHostObeys(obeys) }) }

func (p *Panel) setHostObeys(obeys bool) {
	p.emit(Event{Kind: Obeys, On: obeys})
	p.device.SetHostObeys(obeys)
}

// followPeer gives the device what the line knows of the host's port.
func (p *Panel) followPeer() {
	status := p.host.status()
	peer, before := status.Far, p.peer
	// With no host, nothing drives CTS, so it is low.
	peer.NotReady = p.port.Handshake && (peer.NotReady || !status.Connected && p.config.IsLive())
	p.peer = peer
	if peer.NotReady != before.NotReady {
		p.setCTS(!peer.NotReady)
	}
	if peer.ObeysXOFF != before.ObeysXOFF {
		p.setHostObeys(peer.ObeysXOFF)
	}
	if peer.Port.Baud == 0 {
		p.mismatch = ""
	} else if peer.Port.Baud != p.port.Baud {
		p.warnOfMismatch(device.SettingBaud, fmt.Sprint(peer.Port.Baud), fmt.Sprint(p.port.Baud))
	}
}

// checkFormat runs only when data arrives, since a client sets its format in several steps.
func (p *Panel) checkFormat() {
	theirs, ours := p.peer.Port.Format, p.port.Format
	if theirs != (wire.Format{}) && !p.port.NinthBit && p.peer.Port.Baud == p.port.Baud &&
		(theirs.DataBits != ours.DataBits || theirs.Parity != ours.Parity) {
		p.warnOfMismatch(device.SettingFormat, theirs.String(), ours.String())
	}
}

func (p *Panel) warnOfMismatch(setting, theirs, ours string) {
	text := fmt.Sprintf("the host has set %s %s, but the panel has %s=%s: on the real panel this host would fail",
		setting, theirs, setting, ours)
	if text != p.mismatch {
		p.mismatch = text
		p.warnNow(device.LineFault, text)
	}
}
