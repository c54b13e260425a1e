package replay

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"
)

// State says whether a player is playing.
type State string

// The states of a player.
const (
	Playing State = "playing"
	Paused  State = "paused"
	Ended   State = "ended"
)

// Position is a player's place in the recording, its state and its speed.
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
	return Position{
		File: filepath.Base(p.file.name), State: p.state, Speed: p.pace.speed.String(),
		Millis: at.Milliseconds(), LengthMillis: length.Milliseconds(),
	}
}

func (p *Player) now() time.Duration {
	if p.restart {
		return 0
	}
	return p.playback.Load().panel.Now()
}

// change runs apply under the lock, and restarts the pacing from the present position.
func (p *Player) change(apply func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	apply()
	p.pace.from, p.pace.since = p.now(), time.Now()
	signal(p.wake)
}

// Play resumes. At the end of the recording it starts again.
func (p *Player) Play() { p.change(p.play) }

func (p *Player) play() { p.restart, p.state, p.steps = p.restart || p.state == Ended, Playing, 0 }

// Pause stops the recording's time.
func (p *Player) Pause() { p.change(p.pause) }

func (p *Player) pause() {
	p.steps = 0
	if p.state == Playing {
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

// Restart goes back to the start. The player keeps playing only if it was playing.
func (p *Player) Restart() {
	p.change(func() {
		p.restart, p.steps = true, 0
		if p.state == Ended {
			p.state = Paused
		}
	})
}

// SetSpeed sets the speed.
func (p *Player) SetSpeed(s Speed) { p.change(func() { p.pace.speed = s }) }

// Faster selects the next higher of the preset speeds.
func (p *Player) Faster() {
	p.change(func() {
		i := slices.IndexFunc(speedSteps, func(s Speed) bool { return s > p.pace.speed })
		if i >= 0 {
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
