package listen

import (
	"context"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// pause ends a burst. It is longer than a character at 150 baud, and than an adapter's delay.
	pause = 150 * time.Millisecond
	// quiet is the silence after which a host is taken to have stopped drawing.
	quiet = 1200 * time.Millisecond
	// settle is how long bytes from the previous settings may still arrive.
	settle = 20 * time.Millisecond
	// A host that does not pause is heard for longBurst, or up to longestBurst if it makes no sense.
	longBurst, longestBurst = time.Second, 3 * time.Second
	// longestStart is how long a burst is heard after a restart.
	longestStart = 8 * time.Second
	// judgeEvery limits the work on a busy line.
	judgeEvery = 200 * time.Millisecond
	tick       = 50 * time.Millisecond

	// A sample is complete with fewChars once the host is quiet, with enoughChars at a pause, with
	// manyChars after a long burst, and with maxChars at any time.
	fewChars, enoughChars, manyChars, maxChars = 6, 16, 32, 16 << 10

	// mostRestarts is how many restarts may be asked for, unless the search cannot do without another.
	mostRestarts = 3
)

// asking says whether to ask for a restart if the host is quiet, or to give up.
type asking int

const (
	never asking = iota
	withinLimit
	always
)

// A request says how long to listen.
type request struct {
	ask asking
	// until ends the listening, unless it is zero.
	until time.Time
	// giveUp ends the wait for a restart, unless it is zero.
	giveUp time.Duration
	// forRate ends the listening as soon as the host is clearly slower.
	forRate bool
}

// A listener takes samples from a port, and reports the progress.
type listener struct {
	ctx      context.Context
	port     Port
	report   func(Progress)
	progress Progress
	// err ends the search. After it, every sample is empty.
	err error

	began, lastByte time.Time
	// anyBytes says that something has arrived, and anyTraffic that it was more than a stray byte.
	anyBytes, anyTraffic bool
	unanswered           int // requests for a restart after which nothing came
	// marksErrors says that the port has marked enough bytes to be trusted with framing errors.
	marksErrors bool
	// These count the samples at 8n1 by the level on which their bursts may have ended.
	endedHigh, endedLow int
}

// hear sets the port and takes a sample.
func (l *listener) hear(port wire.Port, r request) sample {
	if l.err != nil {
		return sample{port: port}
	}
	changed := port != l.progress.Trying
	if changed {
		if err := l.port.Configure(port); err != nil {
			return sample{port: port, refusal: err}
		}
		l.progress.Trying, l.progress.Bytes = port, 0
		l.report(l.progress)
	}
	heard := l.collect(sample{port: port}, r, changed)
	l.anyTraffic = l.anyTraffic || len(heard.chars) >= fewChars
	l.marksErrors = l.marksErrors || len(heard.chars) >= fewChars && heard.share(isMarked) > 2*few
	if port == port8N1(port.Baud) {
		l.countEnding(&heard)
	}
	return heard
}

// countEnding notes how a sample's bursts end. After the last one, the line stays at its rest level,
// so a line that rests low ends with a low top bit or a low stop bit.
func (l *listener) countEnding(heard *sample) {
	ends := heard.where(func(c char) bool { return c.last })
	switch {
	case ends.share(func(c char) bool { return !c.marked && (hasTopBit(c) || l.marksErrors && !isZero(c)) }) > 0:
		l.endedHigh++
	case len(ends.chars) > 0 && (ends.share(hasTopBit) == 0 || heard.share(isMarked) < most): // not a marked packet
		l.endedLow++
	}
}

// restsLow reports whether the bursts at most settings have ended as those of an inverted line do.
func (l *listener) restsLow() bool { return l.endedLow > l.endedHigh }

func (l *listener) collect(heard sample, r request, changed bool) sample {
	began, judged, asked := time.Now(), time.Now(), false
	for l.err == nil && (r.until.IsZero() || time.Now().Before(r.until)) {
		inBurst := time.Since(l.lastByte) < pause
		chunks := l.read()
		if changed && len(chunks) > 0 {
			heard.partial = inBurst
			if inBurst && time.Since(began) < settle {
				continue
			}
			changed = false
		}
		heard.add(chunks)
		silence := time.Since(l.lastByte)
		if silence >= pause {
			heard.endBurst()
		}
		if r.forRate && heard.showsOnlyBreaks() || !l.hasTimeFor(0) && len(heard.chars) >= enoughChars {
			break
		}
		if silence < pause && time.Since(judged) < judgeEvery && len(heard.chars) < maxChars {
			continue
		}
		judged = time.Now()
		if heard.complete(silence, r.forRate, l.progress.Restarts > 0) {
			break
		}
		if silence >= pause && heard.partial {
			heard = sample{port: heard.port}
		}
		silence = min(silence, time.Since(began))
		if silence < quiet {
			continue
		}
		heard.dropGlitches()
		if !asked && !l.askForRestart(r.ask) {
			break
		}
		if r.giveUp > 0 && silence >= r.giveUp {
			l.unanswered++
			break
		}
		asked = true
	}
	return heard
}

// complete reports whether the sample is ready to be judged. A burst that has cost a restart is heard
// to its end, unless it shows that the host is slower.
func (s *sample) complete(silence time.Duration, forRate, restarted bool) bool {
	n := len(s.chars)
	switch {
	case n < fewChars:
		return false
	case n >= maxChars:
		return true
	case silence >= pause && s.partial:
		return forRate && s.slowerRate() > 0
	case silence >= pause:
		return n >= enoughChars || silence >= quiet
	case n < manyChars || time.Since(s.burstBegan) < longBurst:
		return false
	case s.slowerRate() > 0:
		return len(s.where(isNotZero).chars) >= enoughChars || time.Since(s.burstBegan) >= longestBurst
	case restarted:
		return time.Since(s.burstBegan) >= longestStart
	case !s.partial:
		return true
	}
	// A receiver that starts within a burst can take data bits for start bits, for many characters.
	latest := sample{chars: s.chars[n-max(manyChars*3/4, n/2):]}
	if latest.isFramed() {
		s.chars = latest.chars[len(latest.chars)/8:]
		return true
	}
	return time.Since(s.burstBegan) >= longestBurst
}

// read returns what arrives within a tick.
func (l *listener) read() []wire.Chunk {
	ctx, cancel := context.WithTimeout(l.ctx, tick)
	defer cancel()
	chunks, err := l.port.Read(ctx)
	switch {
	case l.ctx.Err() != nil:
		l.err = l.ctx.Err()
	case err != nil && ctx.Err() == nil:
		l.err = err
	}
	if len(chunks) == 0 {
		return nil
	}
	l.lastByte, l.anyBytes = time.Now(), true
	for _, c := range chunks {
		l.progress.Bytes += len(c.Data)
	}
	// A machine sends a stray byte when it is switched off, long before it has restarted.
	l.progress.Waiting = l.progress.Waiting && l.progress.Bytes < fewChars
	l.report(l.progress)
	return chunks
}

// hasTimeFor reports whether an optional step fits the budget. Restarts lift that.
func (l *listener) hasTimeFor(step time.Duration) bool {
	return l.progress.Restarts > 0 || time.Since(l.began)+step <= budget
}

func (l *listener) mayAskAgain() bool { return l.progress.Restarts-l.unanswered < mostRestarts }

func (l *listener) askForRestart(ask asking) (asked bool) {
	if ask == never || ask == withinLimit && !l.mayAskAgain() {
		return false
	}
	l.progress.Waiting = true
	l.progress.Restarts++
	l.report(l.progress)
	return true
}
