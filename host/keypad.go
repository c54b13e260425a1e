package host

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
)

// keyQueueLength is how many unread keys are kept.
const keyQueueLength = 1024

// keypad looks up the names of received keys and queues them.
type keypad struct {
	sync.Mutex
	queue    chan Key
	timed    chan TimedKey // replaces queue once it is not nil
	senders  map[string]keycode.Sender
	closed   bool
	dropping bool
}

func (d *driver) setKeyCodes(keys []device.Key) {
	d.keypad.Lock()
	defer d.keypad.Unlock()
	d.keypad.senders = keycode.Senders(keys, d.drive.KeySequences)
}

// push queues a key, or drops it if the queue is full. It returns true only for the first drop in a row.
func (k *keypad) push(code string, earliest time.Time) (overflows bool) {
	k.Lock()
	defer k.Unlock()
	if k.closed {
		return false
	}
	key := Key{Code: code[0], Name: k.senders[code].Name, Shifted: k.senders[code].Shifted}
	queue := k.queue
	if k.timed != nil {
		queue = nil
	}
	select {
	case queue <- key:
		k.dropping = false
	case k.timed <- TimedKey{key, earliest}:
		k.dropping = false
	default:
		overflows, k.dropping = !k.dropping, true
	}
	return overflows
}

// startTiming switches to the timed queue. Keys that were already queued get the zero time.
func (k *keypad) startTiming() {
	k.Lock()
	defer k.Unlock()
	k.timed = make(chan TimedKey, keyQueueLength)
	for _, key := range k.drain(keyQueueLength) {
		k.timed <- TimedKey{Key: key}
	}
	if k.closed {
		close(k.timed)
	}
}

// drain removes and returns at most limit queued keys, without blocking.
func (k *keypad) drain(limit int) (keys []Key) {
	for len(keys) < limit {
		select {
		case key, open := <-k.queue:
			if !open {
				return keys
			}
			keys = append(keys, key)
		default:
			return keys
		}
	}
	return keys
}

func (k *keypad) close() {
	k.Lock()
	defer k.Unlock()
	k.closed = true
	close(k.queue)
	if k.timed != nil {
		close(k.timed)
	}
}

func (d *driver) pushKey(code string, earliest time.Time) {
	if d.keypad.push(code, earliest) {
		d.bus.notify(fmt.Sprintf("keys of the %s are lost: %d already wait to be read", d.model.Name, keyQueueLength))
	}
}

func (d *driver) Keys() <-chan Key {
	if d.poll != nil && !d.polling.Swap(true) {
		d.wakeUp()
	}
	return d.keypad.queue
}

// pollKeys returns at most limit keys. It polls the panel first if that is needed.
func (d *driver) pollKeys(ctx context.Context, limit int) ([]Key, error) {
	return withBusResult(ctx, d, func() ([]Key, error) {
		if d.poll != nil && len(d.keypad.queue) < limit {
			if err := d.poll(ctx); err != nil {
				return nil, err
			}
		}
		return d.keypad.drain(limit), nil
	})
}
