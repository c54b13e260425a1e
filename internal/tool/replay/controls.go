package replay

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"
)

// State says whether a player moves.
type State string

// The states of a player.
const (
	Playing State = "playing"
	Paused  State = "paused"
	Ended   State = "ended"
)

// Position is where a player is, and how it moves.
type Position struct {
	File         string `json:"file"`
	State        State  `json:"state"`
	Speed        string `json:"speed"`
	Millis       int64  `json:"ms"`
	LengthMillis int64  `json:"length_ms"` // 0 until it is known
}

func (p Position) String() string {
	clock := func(ms int64) string { return fmt.Sprintf("%d:%02d.%03d", ms/60_000, ms/1000%60, ms%1000) }
	text := fmt.Sprintf("recording %s at %s", p.State, clock(p.Millis))
	if p.LengthMillis > 0 {
		text += " of " + clock(p.LengthMillis)
	}
	return text + ", speed " + p.Speed
}

// Position returns where the player is.
func (p *Player) Position() Position {
	p.mu.Lock()
	defer p.mu.Unlock()
	at, length := p.now(), time.Duration(p.length.Load())
	if length > 0 || p.state == Ended {
		length = max(length, at)
	}
	return Position{filepath.Base(p.file.name), p.state, p.pace.speed.String(), at.Milliseconds(), length.Milliseconds()}
}

func (p *Player) now() time.Duration {
	if p.restart {
		return 0
	}
	return p.deck.Load().panel.Now()
}

// change applies a control, and goes on from the present position.
func (p *Player) change(apply func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	apply()
	p.pace.from, p.pace.since = p.now(), time.Now()
	signal(p.wake)
}

// Play goes on, or at the end starts again.
func (p *Player) Play() { p.change(p.play) }

func (p *Player) play() { p.restart, p.state, p.steps = p.restart || p.state == Ended, Playing, 0 }

// Pause stops the recording's time.
func (p *Player) Pause() { p.change(p.pause) }

func (p *Player) pause() {
	if p.steps = 0; p.state == Playing {
		p.state = Paused
	}
}

// Toggle pauses or plays.
func (p *Player) Toggle() {
	p.change(func() {
		if p.state == Playing {
			p.pause()
		} else {
			p.play()
		}
	})
}

// Step goes to the next change of the screen, a light or a key, and pauses there.
func (p *Player) Step() {
	p.change(func() {
		if p.state != Ended {
			p.state = Paused
			p.steps++
		}
	})
}

// Restart goes back to the start. Only a player that was playing plays on.
func (p *Player) Restart() {
	p.change(func() {
		if p.restart, p.steps = true, 0; p.state == Ended {
			p.state = Paused
		}
	})
}

// SetSpeed sets the speed.
func (p *Player) SetSpeed(s Speed) { p.change(func() { p.pace.speed = s }) }

// Faster takes the next of a few usual speeds.
func (p *Player) Faster() {
	p.change(func() {
		if i := slices.IndexFunc(speedSteps, func(s Speed) bool { return s > p.pace.speed }); i >= 0 {
			p.pace.speed = speedSteps[i]
		}
	})
}

// Slower undoes [Player.Faster].
func (p *Player) Slower() {
	p.change(func() {
		i, _ := slices.BinarySearch(speedSteps, p.pace.speed)
		p.pace.speed = speedSteps[max(i-1, 0)]
	})
}
