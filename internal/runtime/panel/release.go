package panel

import (
	"bytes"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// owedRelease is a release whose press the host may have got. It is kept until
// it is known to have left.
type owedRelease struct {
	stroke  device.Stroke
	data    []byte
	written bool // to the present connection
	receipt line.Receipt
}

// maxOwed is above the releases of every keypad, shifted and not.
const maxOwed = 256

// owe notes bytes of a release that the device has sent, if they must arrive.
func (p *Panel) owe(k keyBytes, written bool, receipt line.Receipt) bool {
	if !p.config.IsLive() {
		return false
	}
	r := owedRelease{stroke: k.stroke, data: k.data, written: written, receipt: receipt}
	p.checkReleases()
	if last := len(p.owed) - 1; last >= 0 && p.owed[last].stroke == r.stroke { // the same string, after a pause
		r.data, r.written = slices.Concat(p.owed[last].data, r.data), p.owed[last].written && written
		p.owed = p.owed[:last]
	}
	// The same bytes need to arrive only once, after the latest press.
	p.owed = slices.DeleteFunc(p.owed, func(old owedRelease) bool { return bytes.Equal(old.data, r.data) })
	p.owed = append(p.owed[max(len(p.owed)-maxOwed+1, 0):], r)
	if !r.written {
		p.retryReleases()
	}
	return true
}

// checkReleases forgets the releases that have left, and finds those that never will.
func (p *Panel) checkReleases() {
	kept := p.owed[:0]
	for _, r := range p.owed {
		if r.written {
			left, err := r.receipt.Left()
			if left {
				continue
			}
			r.written = err == nil
		}
		kept = append(kept, r)
	}
	p.owed = kept
}

// resendReleases sends what an earlier connection has lost.
func (p *Panel) resendReleases() {
	p.checkReleases()
	p.owed = slices.DeleteFunc(p.owed, func(r owedRelease) bool {
		return !r.written && r.stroke.Polled && p.device.OfferAgain(r.stroke, r.data)
	})
	for i, r := range p.owed {
		if r.written || r.stroke.Polled {
			continue
		}
		receipt, err := p.host.write(r.data)
		if err != nil {
			p.retryReleases()
			return
		}
		p.owed[i].written, p.owed[i].receipt = true, receipt
		p.counts.Sent += int64(len(r.data))
		p.emit(Event{Kind: ToHost, Chunk: wire.Chunk{Data: r.data}})
		p.log.Info("the release of a key was sent again, since the host may have missed it")
	}
}

// retryReleases is for a host that is there, but whose queue was full.
func (p *Panel) retryReleases() {
	if p.retrying || !p.host.status().Connected {
		return
	}
	p.retrying = true
	time.AfterFunc(greetDelay, func() {
		p.step(func() {
			p.retrying = false
			p.resendReleases()
		})
	})
}
