package panel

import (
	"context"
	"time"
)

// How long each step of a stop may take.
const (
	stringTime  = time.Second     // for a key's string to finish by itself
	releaseTime = 2 * time.Second // for the releases to leave, stringTime included
	saveTime    = 10 * time.Second
)

// Close lets go of the keys and stops the panel. A live one first waits a moment
// for the host to get their releases. Close it before its lines, whose readers it releases.
func (p *Panel) Close() {
	first := false
	p.step(func() {
		first, p.stopping = !p.stopping, true
		p.device.DiscardKeys("the panel has stopped")
		p.releaseKeys()
	})
	if !first {
		return
	}
	if p.config.IsLive() {
		p.deliverReleases()
	}
	p.step(func() { p.deaf = true })
	ctx, cancel := context.WithTimeout(context.Background(), saveTime)
	defer cancel()
	if !p.awaitSaves(ctx) {
		p.log.Error("stopping although the disk has not finished the last write to the EEPROM")
	}
	p.step(func() { p.closed = true })

	p.mu.Lock()
	defer p.mu.Unlock()
	for _, timer := range []*time.Timer{p.alarm, p.summary, p.silence.timer} {
		if timer != nil {
			timer.Stop()
		}
	}
	p.warnings.Flush()
}

func (p *Panel) deliverReleases() {
	ctx, cancel := context.WithTimeout(context.Background(), releaseTime)
	defer cancel()
	soon, cancelSoon := context.WithTimeout(ctx, stringTime)
	defer cancelSoon()
	p.await(soon, func() bool { return !p.device.OwesRelease() })
	p.step(p.device.SendReleases)
	allLeft := p.await(ctx, func() bool {
		p.checkReleases()
		return len(p.owed) == 0 && !p.device.OwesRelease()
	})
	if !allLeft {
		p.log.Error("stopping although the host has not taken the release of a key: it may believe that the key is still down")
	}
}
