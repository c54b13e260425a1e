package panel

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// openDelay gives a host time to open its port before it is sent the held bytes.
// Opening a port usually discards what has already arrived.
const openDelay = 100 * time.Millisecond

// LineChanged tells the panel that the status of its line has changed.
func (p *Panel) LineChanged() {
	p.step(func() {
		status := p.host.status()
		if status.Reconnects != p.reconnects {
			p.reconnects, p.heldSent = status.Reconnects, false
			p.device.MissedBytes()
		}
		p.heldSent = p.heldSent && status.Connected
		p.checkPresses()
		p.checkReleases()
		p.followPeer()
		wasOpening := p.hostOpening
		p.hostOpening = status.Opening
		hasHeld := p.announcement != nil || !p.heldSent && len(p.releases) > 0
		switch {
		case !hasHeld || !status.Connected || status.Opening:
		case wasOpening: // the line knows that the host is ready, so no delay is needed
			p.sendHeld()
		default:
			time.AfterFunc(openDelay, func() {
				p.step(func() {
					if p.reconnects == status.Reconnects {
						p.sendHeld()
					}
				})
			})
		}
	})
}

func (p *Panel) announce(data []byte) {
	// Under timing=real the announcement comes a byte at a time.
	p.announcement = append(p.announcement, data...)
	if p.device != nil { // nil during the first boot, when there is no line and no observer
		p.emit(Event{Kind: ToHost, Chunk: wire.Chunk{Data: data}})
		if !p.host.status().Opening {
			p.sendHeld()
		}
	}
}

// sendHeld sends the lost releases and the announcement, ahead of anything else. It does
// nothing until a host is connected and lets the panel send.
func (p *Panel) sendHeld() {
	if p.heldSent && p.announcement == nil || p.peer.NotReady {
		return
	}
	if !p.host.status().Connected {
		return
	}
	if !p.heldSent {
		p.heldSent = true
		p.resendReleases()
	}
	p.host.pending = append(p.host.pending, p.announcement...)
	p.announcement = nil
}
