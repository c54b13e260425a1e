package mqtt

import (
	"fmt"
	"strconv"
	"time"

	"github.com/eclipse/paho.golang/paho"
)

// These user properties (MQTT 5.0, 3.3.2.3.7) carry what cannot go in a payload:
// older releases use the whole payload as the ticket, and refuse a key with an unknown field.
const (
	propertyInstance = "instance" // these three are on "online" and on tickets
	propertyAddress  = "address"
	propertyUptime   = "uptime_ms"

	propertyWithin   = "within_ms" // these two are on keys
	propertyNeedHost = "need_host"
)

const (
	maxInstance = 64

	// liveTimeout is how long a station counts as running after its last ticket or "online".
	liveTimeout = 3 * ticketPeriod
	// olderLiveTimeout is the same for an older release, whose tickets can be 4 s apart.
	olderLiveTimeout = 6 * time.Second
)

// sender identifies the process that published under a station's name. An older release
// sends none of this, so it has the zero value.
type sender struct {
	instance string // a nonce, new at each start
	address  string // the IP address from which it connects to the broker
	uptime   time.Duration
}

func senderOf(m *paho.Publish) sender {
	uptime, _ := parseMillis(property(m, propertyUptime))
	return sender{
		instance: sanitize(property(m, propertyInstance), maxInstance),
		address:  sanitize(property(m, propertyAddress), maxAddress),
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

func (s sender) liveTimeout() time.Duration {
	if s.olderRelease() {
		return olderLiveTimeout
	}
	return liveTimeout
}

// keyTerms are the conditions under which a key may act.
type keyTerms struct {
	within   time.Duration // counted from when the key's ticket was issued
	needHost bool
}

// termsOf reads a key's terms. It limits them so that a key never outlives its ticket.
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
	const bits = 43 // any larger number of milliseconds overflows a Duration
	millis, err := strconv.ParseUint(text, 10, bits)
	if err != nil {
		return 0, false
	}
	return time.Duration(millis) * time.Millisecond, true
}
