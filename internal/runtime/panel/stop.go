package panel

import (
	"context"
	"time"
)

// These limit how long each step of Close may take.
const (
	keyStringTimeout = time.Second     // for a key's string to finish by itself
	releaseTimeout   = 2 * time.Second // for the releases to be delivered, keyStringTimeout included
	saveTimeout      = 10 * time.Second
)

// Close releases the keys and stops the panel. A live panel first waits briefly for the
// host to get the releases. Close a panel before its lines, whose readers may wait for it.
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
	p.step(func() { p.inputClosed = true })
	ctx, cancel := context.WithTimeout(context.Background(), saveTimeout)
	defer cancel()
	if !p.awaitSaves(ctx) {
		p.log.Error("stopping although the disk has not finished the last write to the EEPROM")
	}
	p.step(func() { p.closed = true })

	p.mu.Lock()
	defer p.mu.Unlock()
	p.clock.SetAlarm(0, nil)
	for _, timer := range []*time.Timer{p.summary, p.silence.timer} {
		if timer != nil {
			timer.Stop()
		}
	}
	p.warnings.Flush()
}

func (p *Panel) deliverReleases() {
	ctx, cancel := context.WithTimeout(context.Background(), releaseTimeout)
	defer cancel()
	stringCtx, cancelString := context.WithTimeout(ctx, keyStringTimeout)
	defer cancelString()
	p.poll(stringCtx, func() bool { return !p.device.HasUnsentRelease() })
	p.step(p.device.SendReleases)
	delivered := p.poll(ctx, func() bool {
		p.checkReleases()
		return len(p.releases) == 0 && !p.device.HasUnsentRelease()
	})
	if !delivered {
		p.log.Error("stopping although the host has not taken the release of a key: " +
			"it may believe that the key is still down")
	}
}
