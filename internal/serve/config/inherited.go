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

// ParseLimit reads a time limit such as 10s. It returns 0, meaning no limit, for "off" and "0".
func ParseLimit(text string) (time.Duration, error) {
	if strings.EqualFold(text, "off") {
		return 0, nil
	}
	d, err := time.ParseDuration(strings.ToLower(text))
	if err != nil || d != 0 && (d < minLimit || d > maxLimit) {
		return 0, fmt.Errorf("%.40q is neither off nor a time from %v to 24h with its unit, such as 10s",
			text, minLimit)
	}
	return d, nil
}

// inheritedKeys can be given at the top of the file for all panels, and overridden in a [[panel]].
type inheritedKeys struct {
	silence, ackTimeout string
	resume              *bool
}

// inherited holds the parsed values of [inheritedKeys].
type inherited struct {
	silence, ackTimeout time.Duration
	resume              bool
}

var defaultInherited = inherited{ackTimeout: panel.DefaultAckTimeout}

// readInherited returns t with the values that the table overrides.
func (l *loader) readInherited(table *node, keys inheritedKeys, t inherited) inherited {
	readLimit := func(key, text string, limit *time.Duration) {
		if text == "" {
			return
		}
		var err error
		*limit, err = ParseLimit(text)
		if err != nil {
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
