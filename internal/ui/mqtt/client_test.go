package mqtt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/eclipse/paho.golang/packets"
	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

func TestEachConnectionGetsTheWholeState(t *testing.T) {
	b, p := newBroker(t), newPanel(t, "open", "qterm2")
	c, _ := start(t, b, p)
	p.show("Ready")
	for range 2 {
		b.await(t, "faceplate/hall/open/snapshot", `"rows":["Ready `)
		b.await(t, "faceplate/hall/open/keypad", `"press":true`)
		b.await(t, "faceplate/hall/open/status", `"port":"9600`)
		b.await(t, "faceplate/hall/online", "online")
		b.with(func() { b.conn.Close(); clear(b.topics) })
	}
	b.await(t, "faceplate/hall/ticket", "")
	p.show(" to stop")
	must(t, c.Close())
	b.await(t, "faceplate/hall/open/snapshot", "Ready to stop")
	b.await(t, "faceplate/hall/online", "offline")
	if c.Connected() {
		t.Error("still connected")
	}
}

func TestWhatTheBrokerKeepsIsCorrected(t *testing.T) {
	b := newBroker(t)
	start(t, b, newPanel(t, "open", "qterm2"))
	b.await(t, "faceplate/hall/ticket", "")
	b.with(func() { clear(b.topics) })
	b.deliver("faceplate/hall/open/keypad", "{}", true)
	b.deliver("faceplate/yard/gone/keypad", "{}", true)
	b.deliver("faceplate/hall/gone/keypad", "{}", true)
	b.deliver("faceplate/hall/online", "offline", false)
	b.await(t, "faceplate/hall/online", "online")
	b.with(func() {
		delete(b.topics, "faceplate/hall/ticket")
		if got := fmt.Sprint(b.topics); got != "map[faceplate/hall/gone/keypad: faceplate/hall/online:online]" {
			t.Error(got)
		}
	})
}

func TestOnlyAFreshWholePressOnAnOpenPanelActs(t *testing.T) {
	b, open, shut := newBroker(t), newPanel(t, "open", "qterm2"), newPanel(t, "shut", "qterm2")
	_, log := start(t, b, open, shut)
	send := func(name, form string, retain bool) {
		ticket := b.await(t, "faceplate/hall/ticket", "")
		b.deliver("faceplate/hall/"+name+"/keys", strings.ReplaceAll(form, "T", ticket), retain)
	}
	for _, c := range []struct {
		panel, payload string
		retain         bool
		cause          string
	}{
		{"shut", `{"key":"k00","ticket":"T"}`, false, "mqtt_keys = true"},
		{"other", `{"key":"k00","ticket":"T"}`, false, "no such panel"},
		{"open", `{"key":"k00","ticket":"T"}`, true, "retain flag"},
		{"open", `{"key":"k00","ticket":"old"}`, false, "stale"},
		{"open", `{"key":"k00","ticket":"T","action":"down"}`, false, "it is not {"},
		{"open", `{"key":"k99","ticket":"T"}`, false, `"k99"`},
	} {
		send(c.panel, c.payload, c.retain)
		log.Contains(t, c.cause)
		b.await(t, "faceplate/hall/"+c.panel+"/outcome", strings.Trim(c.cause, `"`))
	}
	send("open", `{"key":"K01","ticket":"T"}`, false)
	await.Equal(t, "the keys", "k01 ", open.pressed.String)
	if shut.pressed.String() != "" {
		t.Error("a key reached the panel that takes none")
	}
}

// recordedPanel sends each key move to a channel, and gives it a fixed outcome.
type recordedPanel struct {
	view.Panel
	moves chan panel.KeyMove
}

func (p recordedPanel) MoveKey(m panel.KeyMove) (panel.AwaitOutcome, error) {
	p.moves <- m
	outcome := panel.Outcome{Delivery: panel.Waiting, Reason: "not polled"}
	return func(context.Context) panel.Outcome { return outcome }, nil
}

func TestAKeyEndsWithItsTicketAndIsAnswered(t *testing.T) {
	b, p := newBroker(t), recordedPanel{newPanel(t, "open", "qterm2"), make(chan panel.KeyMove, 1)}
	c, _ := start(t, b, p)
	b.await(t, "faceplate/hall/ticket", "")
	for _, k := range []struct {
		terms *paho.PublishProperties
		want  keyTerms
	}{
		{nil, keyTerms{3 * time.Second, false}},
		{keyTerms{time.Second, true}.properties(), keyTerms{time.Second, true}},
		{keyTerms{time.Hour, false}.properties(), keyTerms{3 * time.Second, false}},
	} {
		issued := time.Now()
		ticket := c.tickets.issue(issued)
		key := &paho.Publish{Payload: encode(keyMessage{"k01", ticket, "7"}), Properties: k.terms}
		c.session.Load().receiveKey("open", key)
		if m := <-p.moves; (keyTerms{m.Deadline.Sub(issued), m.NeedHost}) != k.want {
			t.Errorf("got %+v, want %+v", m, k.want)
		}
		b.await(t, "faceplate/hall/open/outcome",
			`{"ticket":"`+ticket+`","id":"7","delivery":"waiting","reason":"not polled"}`)
	}
	soon := &paho.PublishProperties{User: paho.UserProperties{{Key: "within_ms", Value: "soon"}}}
	if _, err := termsOf(&paho.Publish{Properties: soon}); err == nil {
		t.Error("a deadline that cannot be read was ignored")
	}
}

func TestABrokerOfTheOlderProtocolIsNamed(t *testing.T) {
	for answer, want := range map[string]string{
		"\x20\x02\x00\x01": "speaks only MQTT 3.1.1", // MQTT 3.1.1, 3.2.2.3: unacceptable protocol version
		"":                 "may speak only MQTT 3.1.1",
	} {
		broker := listen(t)
		go func() {
			for conn, err := broker.Accept(); err == nil; conn, err = broker.Accept() {
				_, _ = packets.ReadPacket(conn)
				_, _ = io.WriteString(conn, answer)
				conn.Close()
			}
		}()
		c, log := start(t, broker)
		log.Contains(t, want)
		if got := c.Fault(); !strings.Contains(got, want) {
			t.Errorf("the fault is %q", got)
		}
	}
}

func TestABrokerThatAdmitsOneClientIDIsJoined(t *testing.T) {
	b := newBroker(t)
	b.with(func() { b.onlyID = "faceplate/hall" })
	c, _ := start(t, b)
	b.await(t, "faceplate/hall/online", "online")
	if got := c.Fault(); got != "" {
		t.Error(got)
	}
}

func TestMalformedKeys(t *testing.T) {
	good := `{"key":"1","ticket":"t"}`
	for _, payload := range []string{
		"1", "null", `{"key":"1"}`, `{"ticket":"t"}`, good + good, good + "}", good + strings.Repeat(" ", 512),
	} {
		if _, err := decodeKey([]byte(payload)); err == nil {
			t.Errorf("took %q", payload)
		}
	}
	if m, err := decodeKey([]byte("\ufeff" + good + "\r\n")); err != nil || m.Key != "1" {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestTickets(t *testing.T) {
	var all tickets
	issued := time.Now()
	text := all.issue(issued)
	redeem := func(id string, after time.Duration, want error) {
		t.Helper()
		if _, err := all.redeem("p", keyMessage{"1", text, id}, issued.Add(after)); !errors.Is(err, want) {
			t.Fatalf("id %q after %v: got %v, want %v", id, after, err, want)
		}
	}
	redeem("", 0, nil)
	redeem("", time.Second, errDuplicate)
	redeem("late", 3*time.Second+1, errStale)
	for i := range 999 {
		redeem(fmt.Sprint(i), 3*time.Second, nil)
	}
	redeem("one more", 0, errTooMany)
	all.revoke()
	redeem("next connection", 0, errStale)
	for i := range 100 {
		all.issue(issued.Add(time.Duration(i) * time.Second))
	}
	if len(all.valid) != 4 {
		t.Errorf("%d tickets are kept", len(all.valid))
	}
}

func TestABrokerThatStallsHoldsUpNeitherPanelNorStop(t *testing.T) {
	p := newPanel(t, "open", "qterm2")
	mute, _ := start(t, listen(t), p)
	must(t, mute.Close())

	b := newBroker(t)
	c, _ := start(t, b, p)
	b.await(t, "faceplate/hall/ticket", "")
	b.with(func() { b.frozen = true })
	big := outgoingKey{
		station: "yard", panel: "p", message: keyMessage{ID: strings.Repeat("x", 1<<17)},
		deadline: time.Now().Add(time.Hour), lose: func(error) {},
	}
	await.That(t, "a full socket and queue", func() bool { return c.sendKey(big) != nil })
	p.show("Still here")
	if !strings.HasPrefix(p.Snapshot().Rows[0], "Still here") {
		t.Error(p.Snapshot())
	}
	must(t, c.Close())
	b.with(func() { b.conn.Close() })
}

func TestAnOversizedPacketEndsTheConnection(t *testing.T) {
	b := newBroker(t)
	_, log := start(t, b)
	b.await(t, "faceplate/hall/ticket", "")
	b.deliver("faceplate/hall/p/keys", strings.Repeat("x", 65<<10), false)
	log.Contains(t, "lost the MQTT broker")
	if strings.Contains(log.String(), "refused a key") {
		t.Error("the packet was read")
	}
}

func TestTheLogIsNotFlooded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log await.Buffer
		h, n := &health{log: console.NewLog(&log)}, newNotices(console.NewLog(&log))
		for i := range 100 {
			h.failed(&net.OpError{Op: "dial", Err: fmt.Errorf("attempt %d", i)})
			n.warn("same", "topic", errStale)
			n.warn("varied", fmt.Sprint(i), errStale)
		}
		for range 100 {
			h.up()
			h.down()
		}
		h.up()
		time.Sleep(2 * time.Minute)
		n.warn("same", "topic", errStale)
		n.flush()
		for text, want := range map[string]int{
			"cannot connect": 1, "lost the": 2, "keeps dropping": 1, "connected to": 4,
			"same topic=": 2, "same more=99": 1, "varied topic=": 10, "varied more=90": 1,
		} {
			if got := strings.Count(log.String(), text); got != want {
				t.Errorf("%q is there %d times, want %d", text, got, want)
			}
		}
	})
}

func TestCloseLogsTheCountOfSkippedWarnings(t *testing.T) {
	c, log := start(t, newBroker(t))
	for range 3 {
		c.notices.warn("same", "topic", errStale)
	}
	must(t, c.Close())
	log.Contains(t, "same more=2")
}

func TestATicketEndsWithItsConnection(t *testing.T) {
	c, now := &Client{}, time.Now()
	key := keyMessage{Key: "1", Ticket: c.tickets.issue(now)}
	c.disconnected()
	if _, err := c.tickets.redeem("p", key, now); !errors.Is(err, errStale) {
		t.Errorf("got %v, want a stale ticket", err)
	}
}

func TestShortConnectionsLengthenTheRetryDelay(t *testing.T) {
	for short, longest := range map[int]time.Duration{0: 0, 1: 250 * time.Millisecond, 99: 4 * time.Second} {
		c := &Client{health: &health{short: short}}
		if got := c.retryDelay(0); got < longest/2 || got > longest {
			t.Errorf("after %d: got %v, want %v to %v", short, got, longest/2, longest)
		}
	}
}

func TestAMessageOverTheBrokersLimitIsAFaultAndClearsItsTopic(t *testing.T) {
	b := newBroker(t)
	b.with(func() { b.maxPacket = new(uint32(1000)) }) // less than the keypad needs
	c, _ := start(t, b, newPanel(t, "open", "qterm2"))
	b.await(t, "faceplate/hall/online", "online")
	if got := b.await(t, "faceplate/hall/open/keypad", ""); got != "" {
		t.Errorf("the broker has %.40q", got)
	}
	if got := c.Fault(); !strings.Contains(got, "Maximum Packet Size of 1000 bytes") {
		t.Errorf("the fault is %q", got)
	}
}

func TestAClearedTopicIsPublishedAgain(t *testing.T) {
	b := newBroker(t)
	start(t, b, newPanel(t, "open", "qterm2"))
	b.await(t, "faceplate/hall/ticket", "")
	b.with(func() { clear(b.topics) })
	b.deliver("faceplate/hall/open/snapshot", "", false)
	b.await(t, "faceplate/hall/open/snapshot", `"rows"`)
}

func TestAKeyThatExpiresInTheQueueIsNotSent(t *testing.T) {
	b := newBroker(t)
	c, _ := start(t, b)
	b.await(t, "faceplate/hall/ticket", "")
	var cause error
	c.session.Load().publishKey(outgoingKey{
		station: "yard", panel: "p", deadline: time.Now().Add(-time.Second), lose: func(err error) { cause = err },
	})
	b.with(func() {
		if _, sent := b.topics["faceplate/yard/p/keys"]; sent || !errors.Is(cause, panel.ErrLate) {
			t.Errorf("sent is %v, and the cause is %v", sent, cause)
		}
	})
}
