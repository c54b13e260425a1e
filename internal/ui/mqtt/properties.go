package mqtt

import (
	"fmt"
	"strconv"
	"time"

	"github.com/eclipse/paho.golang/paho"
)

// These user properties (MQTT 5.0, 3.3.2.3.7) carry what has no room in a payload:
// older releases take a ticket as it is, and refuse a key with a further field.
const (
	propertyInstance = "instance" // of "online" and a ticket
	propertyAddress  = "address"
	propertyUptime   = "uptime_ms"

	propertyWithin   = "within_ms" // of a key
	propertyNeedHost = "need_host"
)

const (
	maxInstance = 64

	// silence is how long a station counts as there after a sign of life.
	silence = 3 * ticketPeriod
	// olderSilence is that of an older release, whose tickets can be 4 s apart.
	olderSilence = 6 * time.Second
)

// sender is the process that has published under a station's name. An older
// release does not say, and has the zero value.
type sender struct {
	instance string // a random word, new at each start
	address  string // of its end of the connection to the broker
	uptime   time.Duration
}

func senderOf(m *paho.Publish) sender {
	uptime, _ := parseMillis(property(m, propertyUptime))
	return sender{
		instance: tame(property(m, propertyInstance), maxInstance),
		address:  tame(property(m, propertyAddress), maxAddress),
		uptime:   uptime,
	}
}

func (s sender) properties() *paho.PublishProperties {
	return &paho.PublishProperties{User: paho.UserProperties{
		{Key: propertyInstance, Value: s.instance},
		{Key: propertyAddress, Value: s.address},
		{Key: propertyUptime, Value: formatMillis(s.uptime)},
	}}
}

func (s sender) olderRelease() bool { return s.instance == "" }

func (s sender) silence() time.Duration {
	if s.olderRelease() {
		return olderSilence
	}
	return silence
}

// keyTerms are the conditions under which a key may act.
type keyTerms struct {
	within   time.Duration // from the issue of its ticket
	needHost bool
}

// termsOf never lets a key outlive its ticket.
func termsOf(m *paho.Publish) (keyTerms, error) {
	terms := keyTerms{within: ticketLife, needHost: property(m, propertyNeedHost) == "true"}
	text := property(m, propertyWithin)
	if text == "" {
		return terms, nil
	}
	within, ok := parseMillis(text)
	if !ok {
		return terms, fmt.Errorf("its property %s is %.20q, which is no number of milliseconds", propertyWithin, text)
	}
	terms.within = min(within, ticketLife)
	return terms, nil
}

func (t keyTerms) properties() *paho.PublishProperties {
	return &paho.PublishProperties{User: paho.UserProperties{
		{Key: propertyWithin, Value: formatMillis(t.within)},
		{Key: propertyNeedHost, Value: strconv.FormatBool(t.needHost)},
	}}
}

func property(m *paho.Publish, name string) string {
	if m.Properties == nil {
		return ""
	}
	return m.Properties.User.Get(name)
}

func formatMillis(d time.Duration) string { return strconv.FormatInt(d.Milliseconds(), 10) }

func parseMillis(text string) (d time.Duration, ok bool) {
	const bits = 43 // the most whose milliseconds fit a Duration
	millis, err := strconv.ParseUint(text, 10, bits)
	if err != nil {
		return 0, false
	}
	return time.Duration(millis) * time.Millisecond, true
}
