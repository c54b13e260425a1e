package mqtt

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const (
	// takeoverMargin is how much longer a station must have run to take its name from
	// another. It covers a ticket's travel time, so that two stations cannot both win.
	takeoverMargin = time.Second
	// restartGrace is how long a name must be unused before the station that lost it takes
	// it. Its owner may only be restarting or reconnecting.
	restartGrace = 10 * time.Second
)

// claim decides whether this station may use its name. Connecting with the station's
// client ID disconnects any other process that uses it, so this is checked first. Only the
// goroutine that connects uses a claim.
type claim struct {
	winner    *sender   // the process that this station lost the name to, or nil
	freeSince time.Time // when the name was first seen unused
}

// clashError says that the station's name belongs to another process.
type clashError struct{ message string }

func (e clashError) Error() string { return e.message }

// decide returns a [clashError] if self must not connect. The holder is the process that
// uses the name, or nil.
func (c *claim) decide(station string, self sender, holder *sender) error {
	switch {
	case c.winner == nil && (holder == nil || !holder.olderRelease() && self.uptime > holder.uptime+takeoverMargin):
		return nil
	case c.winner == nil || holder != nil && !c.winner.onOtherMachine(self):
		c.winner = holder
	}
	switch {
	case c.winner.onOtherMachine(self):
		// Never take over from another machine, or keys meant for it would act on this one.
		return clashError{fmt.Sprintf("another station, at %s, has the name %s, so this one stays off the broker: "+
			"give each its own station in [mqtt], and restart this one", c.winner.address, station)}
	case holder != nil:
		c.freeSince = time.Time{}
	case c.freeSince.IsZero():
		c.freeSince = time.Now()
	case time.Since(c.freeSince) >= restartGrace:
		*c = claim{}
		return nil
	}
	return clashError{fmt.Sprintf("another station has the name %s, so this one stays off the broker: "+
		"stop the second serve of this file, or give each its own station in [mqtt]", station)}
}

// onOtherMachine reports whether s is known to have another address than other.
func (s sender) onOtherMachine(other sender) bool {
	return s.address != "" && s.address != other.address
}

// claimName returns nil if the station may connect under its name.
func (c *Client) claimName(ctx context.Context) error {
	holder, err := c.findHolder(ctx)
	if err == nil {
		return c.claim.decide(c.station, c.self(), holder)
	}
	c.claim.freeSince = time.Time{}
	if errors.Is(err, errProbeRefused) && c.claim.winner == nil {
		return nil // the broker may admit only the station's own client ID
	}
	return err
}
