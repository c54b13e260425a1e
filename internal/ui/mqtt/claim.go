package mqtt

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const (
	// seniority is how much longer a station must have run to take its name from
	// another. It covers a ticket's time on the way, so that not both can claim it.
	seniority = time.Second
	// restartGrace is how long a name must be free before the station that gave
	// way takes it. Its owner may only be restarting, or finding the broker again.
	restartGrace = 10 * time.Second
)

// claim decides whether this station may use its name. A connection with the
// station's client ID would end that of any other, so the question comes first.
// Only the goroutine that connects uses it.
type claim struct {
	rival     *sender   // the one that this station has given way to, or nil
	freeSince time.Time // since when the name has been seen unused
}

// clashError says that the station's name belongs to another process.
type clashError struct{ message string }

func (e clashError) Error() string { return e.message }

// decide returns a [clashError] if self must stay away. The holder is whoever
// uses the name now, or nil.
func (c *claim) decide(station string, self sender, holder *sender) error {
	switch {
	case c.rival == nil && (holder == nil || !holder.olderRelease() && self.uptime > holder.uptime+seniority):
		return nil
	case c.rival == nil || holder != nil && !c.rival.elsewhereThan(self):
		c.rival = holder
	}
	switch {
	case c.rival.elsewhereThan(self):
		// To take over later would send the keys for that machine to this one.
		return clashError{fmt.Sprintf("another station, at %s, has the name %s, so this one stays off the broker: "+
			"give each its own station in [mqtt], and restart this one", c.rival.address, station)}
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

func (s sender) elsewhereThan(other sender) bool {
	return s.address != "" && s.address != other.address
}

// claimName returns nil if the station may connect under its name.
func (c *Client) claimName(ctx context.Context) error {
	holder, err := c.findHolder(ctx)
	if err == nil {
		return c.claim.decide(c.station, c.self(), holder)
	}
	c.claim.freeSince = time.Time{}
	if errors.Is(err, errProbeRefused) && c.claim.rival == nil {
		return nil // the broker may admit only the station's own client ID
	}
	return err
}
