package mqtt

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// keyRig is a supervisor that has just had a ticket for the panel a.1.
type keyRig struct {
	supervisor
	panel view.Panel
	sent  []outgoingKey
}

func withKeyRig(t *testing.T, instance string, test func(t *testing.T, r *keyRig)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		r := &keyRig{supervisor: newSupervisor(t)}
		r.from.instance = instance
		r.sendKey = func(k outgoingKey) error { r.sent = append(r.sent, k); return nil }
		r.publish("a/1/keypad", oneKey, "a/1/snapshot", till, "a/online", "online", "a/ticket", "t1")
		r.panel = r.directory.Get("a.1")
		test(t, r)
	})
}

func (r *keyRig) move(m panel.KeyMove, want error) panel.AwaitOutcome {
	r.t.Helper()
	m.Key, m.Action = "f1", panel.Press
	delivery, err := r.panel.MoveKey(m)
	if !errors.Is(err, want) {
		r.t.Fatalf("got %v, want %v", err, want)
	}
	return delivery
}

func (r *keyRig) press() panel.AwaitOutcome { return r.move(panel.KeyMove{}, nil) }
func (r *keyRig) last() outgoingKey         { return r.sent[len(r.sent)-1] }

func (r *keyRig) answer(topic, fields string) {
	r.publish(topic, `{"id":"`+r.last().message.ID+`",`+fields+`}`)
}

func (r *keyRig) expect(delivery panel.AwaitOutcome, want panel.DeliveryStatus, reason string, lost int64) {
	r.t.Helper()
	got, status := delivery(r.t.Context()), r.panel.Status()
	if got.Delivery != want || !strings.Contains(got.Reason, reason) || status.LostKeys != lost ||
		len(r.unanswered) != 0 {
		r.t.Fatalf("got %v and %d lost keys, want %s, %q and %d", got, status.LostKeys, want, reason, lost)
	}
}

func (r *keyRig) stayAlive(seconds int) {
	for range seconds {
		time.Sleep(time.Second)
		r.publish("a/ticket", "next")
	}
}

func TestWhichRemoteKeysAreSent(t *testing.T) {
	withKeyRig(t, "", func(t *testing.T, r *keyRig) {
		r.press()
		r.press()
		for _, m := range []panel.KeyMove{{Key: "sw", Action: panel.Press}, {Key: "F1", Action: panel.Down}} {
			if _, err := r.panel.MoveKey(m); err == nil || r.panel.Abilities() != (view.Abilities{Press: true}) {
				t.Error("more than whole presses is allowed")
			}
		}
		time.Sleep(4 * time.Second)
		r.move(panel.KeyMove{}, errUnreachable)
		r.publish("a/ticket", "t2", "a/1/keypad", strings.Replace(oneKey, "true", "false", 1))
		r.move(panel.KeyMove{}, view.ErrNotAllowed)
		r.publish("a/1/keypad", oneKey)
		r.sendKey = nil
		r.move(panel.KeyMove{}, view.ErrNotAllowed)
		m := r.sent[0].message
		if len(r.sent) != 2 || m.Key != "F1" || m.Ticket != "t1" || m.ID == r.last().message.ID {
			t.Errorf("sent %v", r.sent)
		}
	})
}

func TestARemoteKeyKeepsItsDeadlineAndItsNeedOfAHost(t *testing.T) {
	withKeyRig(t, "new", func(t *testing.T, r *keyRig) {
		time.Sleep(500 * time.Millisecond)
		r.move(panel.KeyMove{Deadline: time.Now().Add(-1)}, panel.ErrLate)
		r.move(panel.KeyMove{Deadline: time.Now().Add(time.Second), NeedHost: true}, nil)
		if got := r.last().terms; got != (keyTerms{1500 * time.Millisecond, true}) {
			t.Errorf("got %+v", got)
		}
		r.publish("a/1/status", `{"connected":false}`)
		r.move(panel.KeyMove{NeedHost: true}, panel.ErrNoHost)
		r.press()
		r.publish("a/1/keypad", strings.Replace(oneKey, `"press"`, `"menu":true,"press"`, 1))
		r.move(panel.KeyMove{NeedHost: true}, nil)
	})
}

func TestARemoteKeyGetsItsStationsAnswer(t *testing.T) {
	withKeyRig(t, "new", func(t *testing.T, r *keyRig) {
		delivery := r.press()
		r.answer("b/1/outcome", `"delivery":"lost"`)
		r.answer("a/2/outcome", `"delivery":"lost"`)
		r.stayAlive(4) // past the ticket's end
		r.answer("a/1/outcome", `"delivery":"sent"`)
		r.expect(delivery, panel.Sent, "", 0)

		delivery = r.press()
		r.answer("a/1/outcome", `"delivery":"lost","reason":"too\u001b old","refused":true`)
		r.expect(delivery, panel.Lost, "too\ufffd old", 1)

		delivery = r.press()
		r.last().lose(errNotAuthorized)
		r.expect(delivery, panel.Lost, "not authorized", 2)
		if r.try("a/1/outcome", `{"delivery":"maybe"}`) == nil {
			t.Error("an unknown outcome was taken")
		}
	})
}

func TestARemoteKeyWithNoAnswerIsUnconfirmed(t *testing.T) {
	for _, instance := range []string{"new", ""} {
		withKeyRig(t, instance, func(t *testing.T, r *keyRig) {
			start, delivery := time.Now(), r.press()
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			if got := delivery(ctx); got != notAwaited {
				t.Errorf("got %v", got)
			}
			r.expect(delivery, panel.Unconfirmed, "did not answer", 1)
			if waited := time.Since(start); waited != 3*time.Second {
				t.Errorf("gave up after %v, and not at the ticket's end", waited)
			}
		})
	}
	withKeyRig(t, "new", func(_ *testing.T, r *keyRig) {
		delivery := r.press()
		r.stayAlive(9)
		r.answer("a/1/outcome", `"delivery":"sent"`)
		r.expect(delivery, panel.Unconfirmed, "did not answer", 1)
	})
}

func TestAnOlderStationsNextTicketStandsForItsAnswer(t *testing.T) {
	withKeyRig(t, "", func(_ *testing.T, r *keyRig) {
		delivery := r.press()
		r.stayAlive(1)
		r.expect(delivery, panel.Sent, "", 0)

		delivery = r.press()
		r.publish("a/ticket", "crossed the key")
		r.expect(delivery, panel.Unconfirmed, "did not answer", 1)

		r.publish("a/1/status", `{"connected":false}`, "a/ticket", "t")
		delivery = r.press()
		r.stayAlive(1)
		r.expect(delivery, panel.Unconfirmed, "no host", 2)
	})
}
