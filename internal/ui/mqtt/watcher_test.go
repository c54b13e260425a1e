package mqtt

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/resizable"
	"github.com/faceplate-hmi/faceplate/internal/ui/picture"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	till = `{"model":"kube","rows":["Total               ","                9.50"],` +
		`"cursor":{"row":1,"col":19,"style":"none"},"indicators":{"display":"on"}}`
	oneKey = `{"keys":[{"name":"F1","row":0,"col":0,"legend":"Go"},{"name":"sw","role":"switch"}],` +
		`"held":[],"press":true}`
)

type supervisor struct {
	*watcher
	t *testing.T
	// How the messages come. The zero values are those of a live station of an older release.
	from     sender
	retained bool
}

func newSupervisor(t *testing.T, own ...view.Panel) supervisor {
	return supervisor{watcher: newWatcher(&view.Directory{}, own), t: t}
}

func (s supervisor) try(topic, payload string) error {
	a, err := topics{prefix: "f"}.parse("f/" + topic)
	if err != nil {
		return err
	}
	return s.receive(a, &paho.Publish{Payload: []byte(payload), Retain: s.retained, Properties: s.from.properties()})
}

func (s supervisor) publish(topicsAndPayloads ...string) {
	s.t.Helper()
	for pair := range slices.Chunk(topicsAndPayloads, 2) {
		must(s.t, s.try(pair[0], pair[1]))
	}
}

// lists checks the directory. A stale panel has a question mark.
func (s supervisor) lists(want string) {
	s.t.Helper()
	var names []string
	for _, p := range s.directory.All() {
		names = append(names, p.Name()+map[bool]string{true: "?"}[p.Status().Stale])
	}
	if got := strings.Join(names, " "); got != want {
		s.t.Fatalf("the list is %q, want %q", got, want)
	}
}

func TestRemotePanelsComeGoAndTurnStale(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newSupervisor(t)
		s.publish("a/1/snapshot", till, "a/2/snapshot", till, "b/1/status", "{}", "b/1/snapshot", till)
		s.publish("a/online", "online")
		s.lists("a.1 a.2 b.1?")
		s.publish("b/online", "online", "a/online", "offline")
		s.lists("a.1? a.2? b.1")

		changed := make(chan struct{}, 1)
		defer s.directory.Get("b.1").Watch(changed)()
		time.Sleep(5 * time.Second)
		s.publish("b/ticket", "x")
		time.Sleep(5 * time.Second)
		s.lists("a.1? a.2? b.1")
		<-changed // the watchdog fires
		s.lists("a.1? a.2? b.1?")
		s.publish("b/ticket", "y", "a/online", "online")
		s.lists("a.1 a.2 b.1")

		s.markAllStale()
		s.lists("a.1? a.2? b.1?")
		s.publish("a/2/snapshot", till, "a/online", "online") // a.1 left meanwhile
		s.lists("a.2 b.1?")
		s.publish("a/2/snapshot", "", "a/online", "", "b/1/snapshot", "", "c/9/keypad", "")
		s.lists("")
		if len(s.stations) != 0 || s.count != 0 {
			t.Errorf("%d stations and %d panels are left", len(s.stations), s.count)
		}
	})
}

func TestAViewKeepsItsModel(t *testing.T) {
	s := newSupervisor(t)
	s.publish("a/1/snapshot", till, "a/online", "online")
	old := s.directory.Get("a.1")
	s.publish("a/1/snapshot", string(encode(newPanel(t, "p", "qterm2").Snapshot())))
	s.lists("a.1")
	if s.directory.Get("a.1").Model().Name != "qterm2" || old.Snapshot().Model != "kube" || !old.Status().Stale {
		t.Error("the old view has changed, or the new one has not")
	}
}

func TestRetainedMessagesDoNotMakeAStationLive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newSupervisor(t)
		s.from, s.retained = sender{instance: "first"}, true
		s.publish("a/1/snapshot", till, "a/online", "online", "a/ticket", "kept")
		s.lists("a.1?")
		s.retained = false
		s.publish("a/ticket", "t")
		s.lists("a.1")

		s.markAllStale()
		s.retained = true
		s.publish("a/1/snapshot", till, "a/online", "online")
		s.lists("a.1?")
		s.retained = false
		s.publish("a/ticket", "t")
		time.Sleep(2900 * time.Millisecond)
		s.lists("a.1")
		time.Sleep(100 * time.Millisecond)
		s.lists("a.1?")

		s.publish("a/ticket", "t")
		s.from.instance = "second"
		s.publish("a/ticket", "of another machine")
		s.lists("a.1?")
	})
}

func TestAnOpenViewOutlivesClearedTopics(t *testing.T) {
	s := newSupervisor(t)
	s.publish("a/1/snapshot", till, "a/online", "online")
	open := s.directory.Get("a.1")
	stop := open.Watch(make(chan struct{}, 1))
	s.publish("a/1/snapshot", "", "a/online", "")
	s.lists("")
	s.publish("a/1/keypad", oneKey, "a/1/snapshot", strings.Replace(till, "9.50", "1.25", 1), "a/online", "online")
	s.lists("a.1")
	if open.Status().Stale || !strings.HasSuffix(open.Snapshot().Rows[1], "1.25") || len(open.Keypad().Keys) != 2 {
		t.Error("the open view did not come back")
	}
	s.publish("a/1/snapshot", "")
	stop()
	if len(s.unlisted) != 0 {
		t.Error("a panel that nobody watches is kept")
	}
}

func TestCautionsAndLostKeysReachTheSupervisor(t *testing.T) {
	s := newSupervisor(t)
	s.publish("a/1/snapshot", till, "a/online", "online")
	p := s.directory.Get("a.1")
	for status, want := range map[string][]panel.Caution{
		`{"connected":true}`:                {},
		`{"connected":false,"cautions":[]}`: {},
		`{"connected":false}`: {
			{Kind: panel.NoHost, Text: "No host is connected. The screen may be out of date."},
		},
		`{"cautions":[{"kind":"state","text":"a\u001bb"},{"kind":"newer"}]}`: {
			{Kind: panel.State, Text: "a\ufffdb"}, {Kind: "newer", Text: "newer"},
		},
	} {
		s.publish("a/1/status", status)
		if got := p.Status().Cautions; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %#v", status, got)
		}
	}
	tooMany := `{"cautions":[` + strings.Repeat(`{"kind":"state"},`, 16) + `{"kind":"state"}]}`
	for _, bad := range []string{`{"cautions":[{"kind":"<b>"}]}`, `{"cautions":1}`, tooMany, ""} {
		s.publish("a/1/status", `{"lost_keys":2,"lost_key_reason":"a\nb"}`)
		if got := p.Status(); got.Stale || got.LostKeys != 2 || got.LostKeyReason != "a\ufffdb" {
			t.Errorf("got %+v", got)
		}
		_ = s.try("a/1/status", bad)
		s.lists("a.1?")
	}
}

func TestALocalPanelIsNotShadowed(t *testing.T) {
	own := newPanel(t, "A.1", "kube")
	s := newSupervisor(t, own)
	s.directory.Add(own)
	if s.try("a/1/snapshot", till) == nil || s.try("A/1/snapshot", till) == nil {
		t.Error("the name was taken twice")
	}
	s.publish("A/1/snapshot", "")
	s.lists("A.1")
}

func TestABadSnapshotLeavesTheLastOneStale(t *testing.T) {
	s := newSupervisor(t)
	for _, change := range [][2]string{
		{till, "null"}, {"{", "["}, {"kube", "other"}, {"Total", "Totals"}, {`"Total               ",`, ""},
		{"T", `\u001b`}, {"T", `\u009b`}, {"T", `\u202e`}, {`"row":1`, `"row":2`}, {"19", "20"}, {"19", "-1"},
		{"none", "big"}, {`"on"`, `"<b>"`}, {"{", `{"blink_ms":{"display":-1},`},
		{"{", `{"cells":[{"row":2}],`}, {"{", `{"cells":[{"mark":"!"}],`}, {"{", `{"cells":[{"dots":[32]}],`},
	} {
		s.publish("a/1/snapshot", till, "a/online", "online")
		s.lists("a.1")
		if s.try("a/1/snapshot", strings.Replace(till, change[0], change[1], 1)) == nil {
			t.Errorf("took %q", change)
		}
		s.lists("a.1?")
	}
}

func TestBadKeypadsAndTexts(t *testing.T) {
	for _, change := range [][2]string{
		{`"row":0`, `"row":1000000`}, {`"col":0`, `"col":-1`}, {"F1", ""}, {"F1", `\n`}, {"switch", "dial"},
		{"[", "[" + strings.Repeat(`{"name":"k"},`, 127)},
	} {
		if _, err := decodeKeypad([]byte(strings.Replace(oneKey, change[0], change[1], 1))); err == nil {
			t.Errorf("took %q", change)
		}
	}
	k, _ := decodeKeypad([]byte(strings.Replace(oneKey, "Go", `\u001b`+strings.Repeat("x", 99), 1)))
	status, _ := decodeStatus([]byte(`{"line":"a\nb","sent":-1,"connected":true}`))
	want := view.Status{Line: "a\ufffdb", Connected: true}
	if k.Keys[0].Legend != "\ufffd"+strings.Repeat("x", 63) || !reflect.DeepEqual(status, want) {
		t.Errorf("got %v and %v", k, status)
	}
}

func TestLimitsOnStationsAndPanels(t *testing.T) {
	for topic, limit := range map[string]int{"s%d/p/status": 1000, "s/p%d/status": 10_000} {
		s := newSupervisor(t)
		for i := range limit {
			s.publish(fmt.Sprintf(topic, i), "{}")
		}
		if s.try(fmt.Sprintf(topic, limit), "{}") == nil {
			t.Errorf("%s: no limit", topic)
		}
		s.publish(fmt.Sprintf(topic, 0), "", fmt.Sprintf(topic, limit), "{}")
	}
}

func TestWhatAnyPanelShowsArrivesUnchanged(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, m := range catalog.Models() {
		if m == resizable.Model {
			continue // it has no character set, so it shows control bytes as they are
		}
		p := newPanel(t, "p", m.Name)
		for range 500 {
			lead := []string{"", "\x1b", "\x1f", "some more text"}[random.IntN(4)]
			p.show(lead + string([]byte{byte(random.IntN(128)), byte(random.IntN(256)), byte(random.IntN(80))}))
			payload := encode(p.Snapshot())
			if _, got, err := decodeSnapshot(payload); err != nil || !bytes.Equal(encode(got), payload) {
				t.Fatalf("%s\nbecame %s: %v", payload, encode(got), err)
			}
		}
		keys := p.Keypad().Keys
		for i := range keys {
			k := &keys[i]
			k.Code, k.ShiftedCode, k.ReleaseCode, k.ShiftedReleaseCode = "", "", "", "" // these are not published
		}
		if got, err := decodeKeypad(encode(view.Keypad{Keys: keys})); err != nil || !slices.Equal(got.Keys, keys) {
			t.Errorf("%s: got %v, %v", m.Name, got, err)
		}
	}
}

func FuzzMessages(f *testing.F) {
	for _, seed := range []string{
		till, oneKey, `{"line":"COM3","cautions":[{"kind":"state"}]}`, `{"key":"F1","ticket":"t"}`,
		`{"delivery":"sent"}`, "8796093022207",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, payload []byte) {
		if m, s, err := decodeSnapshot(payload); err == nil {
			must(t, picture.WritePNG(io.Discard, m, s))
		}
		k, _ := decodeKeypad(payload)
		view.Layout(k.Keys)
		_, _ = decodeStatus(payload)
		_, _ = decodeKey(payload)
		_, _ = decodeOutcome(payload)
		if d, _ := parseMillis(string(payload)); d < 0 {
			t.Errorf("%q is %v", payload, d)
		}
	})
}

func TestStylesAndLampsReachASupervisor(t *testing.T) {
	s := newSupervisor(t)
	s.publish("a/1/snapshot", till, "a/online", "online", "a/1/status", `{"lamps":{"led1":"ALARM\u001b"}}`,
		"a/1/keypad", `{"keys":[{"name":"F1"},{"name":"F2"}],"styles":{"F1":{"color":"red","confirm":true},`+
			`"F2":{"color":"mauve","hidden":true},"F3":{"hidden":true}}}`)
	p := s.directory.Get("a.1")
	want := map[string]view.Style{"F1": {Color: "red", Confirm: true}, "F2": {Hidden: true}}
	if got := p.Keypad().Styles; !reflect.DeepEqual(got, want) {
		t.Errorf("the styles are %v, want %v", got, want)
	}
	if got := p.Status().Lamps["led1"]; got != "ALARM\ufffd" {
		t.Errorf("the lamp is labelled %q", got)
	}
}
