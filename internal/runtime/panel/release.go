package panel

import (
	"bytes"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// pendingRelease is a release whose press the host may have got. It is kept until
// it is known to have been delivered, so that no key stays down at the host.
type pendingRelease struct {
	stroke  device.Stroke
	data    []byte
	written bool // to the present connection
	receipt line.Receipt
}

// maxReleases is more than any keypad has, counting shifted keys.
const maxReleases = 256

// trackRelease keeps a release that the device has sent until it is delivered. It returns
// false for a panel that is not live, which loses releases as the hardware does.
func (p *Panel) trackRelease(k keyBytes, written bool, receipt line.Receipt) bool {
	if !p.config.IsLive() {
		return false
	}
	r := pendingRelease{stroke: k.stroke, data: k.data, written: written, receipt: receipt}
	p.checkReleases()
	last := len(p.releases) - 1
	if last >= 0 && p.releases[last].stroke == r.stroke { // the same string, after a pause
		r.data, r.written = slices.Concat(p.releases[last].data, r.data), p.releases[last].written && written
		p.releases = p.releases[:last]
	}
	// The same bytes need to arrive only once, after the latest press.
	p.releases = slices.DeleteFunc(p.releases, func(old pendingRelease) bool { return bytes.Equal(old.data, r.data) })
	p.releases = append(p.releases[max(len(p.releases)-maxReleases+1, 0):], r)
	if !r.written {
		p.retryReleases()
	}
	return true
}

// checkReleases forgets the releases that were delivered, and marks those that were lost.
func (p *Panel) checkReleases() {
	kept := p.releases[:0]
	for _, r := range p.releases {
		if r.written {
			delivered, err := r.receipt.Delivered()
			if delivered {
				continue
			}
			r.written = err == nil
		}
		kept = append(kept, r)
	}
	p.releases = kept
}

// resendReleases sends what an earlier connection has lost.
func (p *Panel) resendReleases() {
	p.checkReleases()
	p.releases = slices.DeleteFunc(p.releases, func(r pendingRelease) bool {
		return !r.written && r.stroke.Polled && p.device.RequeueRelease(r.stroke, r.data)
	})
	for i, r := range p.releases {
		if r.written || r.stroke.Polled {
			continue
		}
		receipt, err := p.host.write(r.data)
		if err != nil {
			p.retryReleases()
			return
		}
		p.releases[i].written, p.releases[i].receipt = true, receipt
		p.counts.Sent += int64(len(r.data))
		p.emit(Event{Kind: ToHost, Chunk: wire.Chunk{Data: r.data}})
		p.log.Info("the release of a key was sent again, since the host may have missed it")
	}
}

// retryReleases tries again shortly, for a host that is connected but whose queue was full.
func (p *Panel) retryReleases() {
	if p.retrying || !p.host.status().Connected {
		return
	}
	p.retrying = true
	time.AfterFunc(openDelay, func() {
		p.step(func() {
			p.retrying = false
			p.resendReleases()
		})
	})
}
