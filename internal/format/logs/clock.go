package logs

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// These patterns have no groups, so that a layout's own pattern can include them.
const (
	datePattern = `\d{1,4}[-./] ?\d{1,2}[-./] ?\d{1,4}\.?`
	timePattern = `\d{1,2}:\d\d(?::\d\d(?:[.,:]\d+)?)?(?: ?[AaPp]\.?[Mm]\b\.?)?(?:Z|[+-]\d\d:?\d\d\b)?`
	// stampPattern matches a time of day, which may follow a date.
	stampPattern = `(?:` + datePattern + `(?:,? +|T))?` + timePattern
)

var stampParts = lazy.Regexp(`^(?:(\d+)[-./] ?(\d+)[-./] ?(\d+)\.?(?:,? +|T))?` +
	`(\d\d?):(\d\d)(?::(\d\d)(?:[.,:](\d+))?)? ?(?:([AaPp])\.?[Mm]\.?)?(?:Z|([+-]\d\d):?(\d\d))?$`)

const day = 24 * time.Hour

// clock turns a log's times into the time since the first of them.
type clock struct {
	elapsed time.Duration
	started bool
	last    time.Duration // the latest time, since midnight if it was a time of day
	date    date          // of last, or zero
}

// date is the three numbers of a date in the order written, which depends on the locale.
type date [3]int

// setStamp moves the clock to a time that matches stampPattern.
func (o *output) setStamp(stamp string) error {
	parts := stampParts().FindStringSubmatch(stamp)
	if parts == nil {
		return fmt.Errorf("%.40q is not a time", stamp)
	}
	today := date{atoi(parts[1]), atoi(parts[2]), atoi(parts[3])}
	hours, fraction, half := atoi(parts[4]), parts[7], strings.ToLower(parts[8])
	if half != "" {
		hours %= 12
	}
	if half == "p" {
		hours += 12
	}
	// The minutes of a zone take the sign of its hours.
	zone := atoi(parts[9])*60 + atoi(strings.TrimRight(parts[9], "0123456789")+parts[10])
	now := time.Duration(hours*60+atoi(parts[5])-zone)*time.Minute + time.Duration(atoi(parts[6]))*time.Second +
		time.Duration(atoi((fraction + "000000000")[:9]))

	switch {
	case today != date{} && o.date != date{}:
		o.last -= daysBetween(o.date, today)
	case now < o.last-day/2:
		o.last -= day // midnight has passed
	}
	o.date = today
	o.setTime(now)
	return nil
}

// setSeconds moves the clock to a time in seconds, such as 1.204 or -1,5E-3.
func (o *output) setSeconds(text string) error {
	now, err := parseSeconds(text)
	if err == nil {
		o.setTime(now)
	}
	return err
}

func parseSeconds(text string) (time.Duration, error) {
	const largest = 4e9 // allows for the seconds since 1970, and keeps a difference within a Duration
	text = strings.Replace(strings.TrimSpace(text), ",", ".", 1)
	seconds, err := strconv.ParseFloat(text, 64)
	if err != nil || !(-largest < seconds && seconds < largest) {
		return 0, fmt.Errorf("%.40q is not a time in seconds", text)
	}
	if exact, err := time.ParseDuration(text + "s"); err == nil {
		return exact, nil
	}
	return time.Duration(seconds * float64(time.Second)), nil
}

func (o *output) setTime(now time.Duration) {
	// Two threads or two channels may be logged slightly out of order.
	const jitter = time.Second
	step := now - o.last
	switch {
	case !o.started:
		o.started, o.last = true, now
	case step >= 0:
		o.advance(step)
		o.last = now
	case step < -jitter:
		o.warnOnce("the time goes back by %v: such a step is counted as no time", -step)
		o.last = now
	}
}

// advance adds to the elapsed time, which stops rather than overflows.
func (c *clock) advance(step time.Duration) { c.elapsed = max(c.elapsed, c.elapsed+step) }

// daysBetween returns the time from one date to another. A log does not say whether 04/03 is in
// April or in March, so of the orders that give valid dates it takes the shortest step forward.
func daysBetween(from, to date) time.Duration {
	const longest = 100 * 365 * day
	best, found := time.Duration(0), false
	for _, order := range [][3]int{{0, 1, 2}, {2, 1, 0}, {2, 0, 1}} { // where year, month and day stand
		start, startOK := from.in(order)
		end, endOK := to.in(order)
		step := end.Sub(start)
		if startOK && endOK && step.Abs() < longest && (!found || best < 0 && step > best || step >= 0 && step < best) {
			best, found = step, true
		}
	}
	return best
}

func (d date) in(order [3]int) (t time.Time, valid bool) {
	month, dayOfMonth := time.Month(d[order[1]]), d[order[2]]
	t = time.Date(d[order[0]], month, dayOfMonth, 0, 0, 0, 0, time.UTC)
	return t, t.Month() == month && t.Day() == dayOfMonth
}

// atoi returns the value of digits that a pattern has matched, or 0 if there are none.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
