package panel

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

// TypeCode is [device.Device.TypeCode] for an operator. Like a key, the code is refused after the
// deadline and while no host is connected. It then waits for the host for at most [MaxKeyAge].
func (p *Panel) TypeCode(code []byte, deadline time.Time) (typed []byte, _ AwaitOutcome, err error) {
	if !p.enter() {
		return nil, nil, ErrClosed
	}
	defer p.leave()
	if err := p.checkMove(KeyMove{Deadline: deadline, NeedHost: true}, device.Key{}); err != nil {
		return nil, nil, err
	}
	p.flush(&p.host) // earlier output must not count as this code's
	move := &keyMove{}
	move.hold, typed, err = p.device.TypeCode(code, MaxKeyAge)
	if err != nil {
		return nil, nil, err
	}
	p.moves = append(p.moves[max(len(p.moves)-maxMoves+1, 0):], move)
	return typed, p.outcomeAwaiter(move), nil
}
