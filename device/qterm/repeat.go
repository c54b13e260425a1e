package qterm

import (
	"fmt"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

const repeatHeader = "; The key repeat of a working panel\n"

// repeatFile matches only what withRepeat writes, so that an owner's own lines are never replaced.
var repeatFile = lazy.Regexp(
	`^` + repeatHeader + `\[key repeat] on\n(\[key repeat \w+] \d+\n|<rpt\d\d> \w+\n)*$`)

// withRepeat implements [device.KeyCodes.Repeat] in QDATA. Repeat is one switch for the whole keypad, so
// each key that is not known to repeat is exempted.
func withRepeat(c device.Config, file, key string, delay, period time.Duration) (string, bool) {
	if file != "" && !repeatFile().MatchString(file) {
		return file, false
	}
	line := func(key, state string) string {
		p := keyPositionOf(key)
		return fmt.Sprintf("<rpt%d%d> %s\n", p.row, p.col, state)
	}
	if period == 0 {
		return strings.Replace(file, line(key, device.On), line(key, device.Off), 1), true
	}
	count := func(d, unit time.Duration) int { return min(max(int(d.Round(unit)/unit), 1), qtermcmd.MaxValue) }
	var text strings.Builder
	fmt.Fprintf(&text, "%s[key repeat] on\n[key repeat rate] %d\n[key repeat delay] %d\n",
		repeatHeader, count(period, 2*qtermcmd.Tick), count(delay, qtermcmd.Tick))
	for _, k := range c.Keys() {
		state := device.Off
		if k.Name == key || strings.Contains(file, line(k.Name, device.On)) {
			state = device.On
		}
		text.WriteString(line(k.Name, state))
	}
	return text.String(), true
}
