package panel

import (
	"context"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

// slowSave is how long a save may take before it counts as a fault.
const slowSave = 2 * time.Second

// disk is the state of a panel's saves, which run outside its lock.
type disk struct {
	save   func(device.Memory) error
	fault  error // of the last save
	saving bool
	slow   bool // the save under way has taken slowSave
}

// describeFault returns what is wrong with the EEPROM's file, or "".
func (d *disk) describeFault() string {
	switch {
	case d.slow:
		return fmt.Sprintf("the disk has not finished a write within %v", slowSave)
	case d.fault != nil:
		return d.fault.Error()
	}
	return ""
}

func (p *Panel) startSave(m device.Memory) {
	p.disk.saving = true
	go func() {
		done := false // guarded by p.mu
		watchdog := time.AfterFunc(slowSave, func() {
			p.step(func() {
				if !done {
					p.disk.slow = true
					p.log.Warn(p.disk.describeFault() + "; the host gets its answer when it has")
				}
			})
		})
		err := p.disk.save(m)
		watchdog.Stop()
		p.step(func() {
			done, p.disk.saving, p.disk.slow, p.disk.fault = true, false, false, err
			p.device.Saved(err)
		})
	}()
}

// Commit saves what the settings have written to the EEPROM, and waits for that
// until ctx ends. Call it once the lines are open, so that a start that fails
// leaves the store as it was.
func (p *Panel) Commit(ctx context.Context) {
	p.step(p.device.Commit)
	p.awaitSaves(ctx)
}

func (p *Panel) awaitSaves(ctx context.Context) bool {
	return p.poll(ctx, func() bool { return !p.disk.saving })
}
