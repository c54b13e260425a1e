package config

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
)

// The range of a time limit.
const minLimit, maxLimit = 100 * time.Millisecond, 24 * time.Hour

// ParseLimit reads a time limit such as 10s. off and 0 give 0, for none.
func ParseLimit(text string) (time.Duration, error) {
	if strings.EqualFold(text, "off") {
		return 0, nil
	}
	d, err := time.ParseDuration(strings.ToLower(text))
	if err != nil || d != 0 && (d < minLimit || d > maxLimit) {
		return 0, fmt.Errorf("%.40q is neither off nor a time from %v to 24h with its unit, such as 10s", text, minLimit)
	}
	return d, nil
}

// trustKeys can stand ahead of the first table, for all panels, and in a [[panel]].
type trustKeys struct {
	silence, ackTimeout string
	resume              *bool
}

// trust is the values of [trustKeys].
type trust struct {
	silence, ackTimeout time.Duration
	resume              bool
}

var defaultTrust = trust{ackTimeout: panel.DefaultAckTimeout}

// readTrust lays a table's keys over t.
func (l *loader) readTrust(table *node, keys trustKeys, t trust) trust {
	readLimit := func(key, text string, limit *time.Duration) {
		if text == "" {
			return
		}
		var err error
		if *limit, err = ParseLimit(text); err != nil {
			l.add(table.lineOf(key), "%s: %v", key, err)
		}
	}
	readLimit("silence", keys.silence, &t.silence)
	readLimit("ack_timeout", keys.ackTimeout, &t.ackTimeout)
	t.resume = *cmp.Or(keys.resume, &t.resume)
	if keys.resume != nil && t.resume && l.State == store.NoDir {
		l.add(table.lineOf("resume"), `resume needs a folder to keep the screen in, and state is "none"`)
	}
	return t
}
