package uart

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// pollInterval is how often a port delivers what it has received, as a USB adapter does.
const pollInterval = 4 * time.Millisecond

// Host is the machine at the far end of a [Port].
type Host struct {
	Transmitter
	// Draw returns the bytes of the nth drawing since the host started, from 0. Nil is a silent host.
	Draw func(n int) []wire.Chunk
	// Every is how often the host draws. If it is 0, the host draws once at each [Port.Restart].
	Every time.Duration
}

// Errors is what a port does with a character that has a framing error or a parity error.
type Errors int

// The ways to treat a bad character.
const (
	Ignored    Errors = iota // it is delivered as if it were good
	Reported                 // it is marked
	Zeroed                   // it becomes 00
	PerPacket                // it is marked, and so is all that is delivered with it, as by an FTDI chip
	ParityOnly               // it becomes 00 if its parity is wrong, and a framing error is ignored
)

func (e Errors) String() string {
	return [...]string{"ignored", "reported", "zeroed", "per packet", "parity only"}[e]
}

// Adapter describes the hardware of a [Port].
type Adapter struct {
	// Settings are those that the port has at first. The zero value is 9600 8n1.
	Settings wire.Port
	Errors   Errors
	// Resync is [Receiver.Resync].
	Resync bool
	// DropsBreaks delivers nothing for a break, in place of a bad 00.
	DropsBreaks bool
	// MaxBaud is the highest rate that the port accepts, or 0 for any.
	MaxBaud int
}

// Port is a serial port with a cable to a simulated host. It has no goroutine, and follows the
// clock of package time, which testing/synctest can make virtual. It is safe for concurrent use.
type Port struct {
	host    Host
	adapter Adapter
	opened  time.Time

	mu       sync.Mutex
	wave     Wave
	idleFrom time.Duration // when the host has sent all that it has drawn
	nextDraw time.Duration
	drawings int
	receiver Receiver
	written  []byte
	toHost   []byte
}

// NewPort returns a port whose host, if it redraws, starts at once.
func NewPort(host Host, adapter Adapter) *Port {
	if adapter.Settings == (wire.Port{}) {
		adapter.Settings = wire.Port{Baud: 9600, Format: wire.Format8N1}
	}
	return &Port{
		host: host, adapter: adapter, opened: time.Now(), wave: Wave{StartsLow: host.Inverted},
		receiver: Receiver{Port: adapter.Settings, Resync: adapter.Resync},
	}
}

// Restart makes the host start again with its first drawing.
func (p *Port) Restart() {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := p.advance()
	p.drawings = 0
	p.draw(now)
}

// Send makes the host send chunks, after anything that it is still sending.
func (p *Port) Send(chunks ...wire.Chunk) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := p.advance()
	p.idleFrom = p.host.Send(&p.wave, max(now, p.idleFrom), chunks...)
}

// advance lets the host draw until now, which it returns.
func (p *Port) advance() time.Duration {
	now := time.Since(p.opened)
	for p.host.Every > 0 && p.host.Draw != nil && p.nextDraw <= now {
		p.draw(p.nextDraw)
	}
	return now
}

func (p *Port) draw(at time.Duration) {
	if p.host.Draw == nil {
		return
	}
	p.idleFrom = p.host.Send(&p.wave, max(at, p.idleFrom), p.host.Draw(p.drawings)...)
	p.drawings++
	p.nextDraw = max(at+p.host.Every, p.idleFrom)
}

// Adjustable reports that the port has settings.
func (p *Port) Adjustable() bool { return true }

// Configure sets the port, and discards what has not been read.
func (p *Port) Configure(settings wire.Port) error {
	if p.adapter.MaxBaud > 0 && settings.Baud > p.adapter.MaxBaud {
		return fmt.Errorf("the port cannot do %v", settings)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.receiver = Receiver{Port: settings, Resync: p.adapter.Resync, From: p.advance()}
	return nil
}

// Settings returns how the port is set.
func (p *Port) Settings() wire.Port {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.receiver.Port
}

// Read waits for characters from the host. It fails only when ctx ends.
func (p *Port) Read(ctx context.Context) ([]wire.Chunk, error) {
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pollInterval):
		}
		chunks := p.poll()
		if len(chunks) > 0 {
			return chunks, nil
		}
	}
}

// poll returns a chunk for each character that has arrived since the last call.
func (p *Port) poll() (chunks []wire.Chunk) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now, errors, anyBad := p.advance(), p.adapter.Errors, false
	for c, ok := p.receiver.Next(&p.wave, now); ok; c, ok = p.receiver.Next(&p.wave, now) {
		if c.Break && p.adapter.DropsBreaks {
			continue
		}
		if errors == Zeroed && c.Bad() || errors == ParityOnly && c.ParityError {
			c.Data = 0
		}
		anyBad = anyBad || c.Bad()
		chunks = append(chunks, wire.Chunk{Data: []byte{c.Data}, Marked: errors == Reported && c.Bad()})
	}
	if errors == PerPacket && anyBad {
		for i := range chunks {
			chunks[i].Marked = true
		}
	}
	return chunks
}

// Write sends bytes to the host at the port's settings. They arrive at once.
func (p *Port) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.written = append(p.written, data...)
	w := Transmitter{Port: p.receiver.Port, Inverted: p.host.Inverted}.Wave(0, wire.Chunk{Data: data})
	for _, c := range (&Receiver{Port: p.host.Port}).All(w) {
		if !c.Bad() {
			p.toHost = append(p.toHost, c.Data)
		}
	}
	return len(data), nil
}

// Written returns all that the port has sent.
func (p *Port) Written() []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.written)
}

// HostReceived returns what the host has made of it at its own settings, without the bad characters.
func (p *Port) HostReceived() []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.toHost)
}
