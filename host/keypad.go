package host

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
)

// keyQueueLength is how many keys wait for the program to take them.
const keyQueueLength = 1024

// keypad names the panel's keys and queues them.
type keypad struct {
	*sync.Mutex
	queue    chan Key
	timed    chan TimedKey // takes the place of queue, once it is made
	senders  map[string]keycode.Sender
	closed   bool
	dropping bool
}

func newKeypad() keypad {
	return keypad{Mutex: &sync.Mutex{}, queue: make(chan Key, keyQueueLength)}
}

// nameKeys tells the driver what each key sends.
func (d *driver) nameKeys(keys []device.Key) {
	d.keypad.Lock()
	defer d.keypad.Unlock()
	d.keypad.senders = keycode.Senders(keys, d.drive.KeySequences)
}

// push reports whether this is the first of a run of keys that find no room.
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

// startTiming moves the keys that wait to the timed queue, as of no known time.
func (k *keypad) startTiming() {
	k.Lock()
	defer k.Unlock()
	k.timed = make(chan TimedKey, keyQueueLength)
	for _, key := range k.take(keyQueueLength) {
		k.timed <- TimedKey{Key: key}
	}
	if k.closed {
		close(k.timed)
	}
}

// take returns up to most keys that wait.
func (k *keypad) take(most int) (keys []Key) {
	for len(keys) < most {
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
		d.nudge()
	}
	return d.keypad.queue
}

// pollKeys returns up to most keys, and asks the panel if it has to be asked.
func (d *driver) pollKeys(ctx context.Context, most int) ([]Key, error) {
	return inTurnFor(ctx, d, func() ([]Key, error) {
		if d.poll != nil && len(d.keypad.queue) < most {
			if err := d.poll(ctx); err != nil {
				return nil, err
			}
		}
		return d.keypad.take(most), nil
	})
}
