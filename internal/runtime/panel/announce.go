package panel

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// greetDelay lets a host finish opening its port, which usually discards
// what has arrived, before it gets the bytes that have waited for it.
const greetDelay = 100 * time.Millisecond

// LineChanged tells the panel that the status of its line has changed.
func (p *Panel) LineChanged() {
	p.step(func() {
		status := p.host.status()
		if status.Reconnects != p.reconnects {
			p.reconnects, p.greeted = status.Reconnects, false
			p.device.MissedBytes()
		}
		p.greeted = p.greeted && status.Connected
		p.checkPresses()
		p.checkReleases()
		p.followFar()
		wasOpening := p.hostOpening
		p.hostOpening = status.Opening
		switch waits := p.announcement != nil || !p.greeted && len(p.owed) > 0; {
		case !waits || !status.Connected || status.Opening:
		case wasOpening: // the line knows that the host is ready, so there is nothing to guess
			p.greet()
		default:
			time.AfterFunc(greetDelay, func() {
				p.step(func() {
					if p.reconnects == status.Reconnects {
						p.greet()
					}
				})
			})
		}
	})
}

func (p *Panel) announce(data []byte) {
	if p.mirror {
		return
	}
	p.announcement = slices.Clone(data)
	if p.device != nil { // else it is still booting, with no line and no observer
		p.emit(Event{Kind: ToHost, Chunk: wire.Chunk{Data: data}})
		if !p.host.status().Opening {
			p.greet()
		}
	}
}

// greet sends what has waited for a host, ahead of anything else, if one is there
// and lets the panel send.
func (p *Panel) greet() {
	if p.greeted && p.announcement == nil || p.far.NotReady {
		return
	}
	if !p.host.status().Connected {
		return
	}
	if !p.greeted {
		p.greeted = true
		p.resendReleases()
	}
	p.host.pending = append(p.host.pending, p.announcement...)
	p.announcement = nil
}
