package orbital_test

import (
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/tool/compare"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	poll       = "\xFE&"
	clearKeys  = "\xFEE"
	transmitOn = "\xFEA"
	repeatOff  = "\xFE`"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func send(d *device.Device, data string) { d.Receive(wire.Chunk{Data: []byte(data)}) }

// Once the host has polled the press of A, a running panel owes it the release. B is never polled.
func TestTheReleaseOfAPolledPressArrives(t *testing.T) {
	release := func(d *device.Device) { must(t, d.SetKey("A", false)) }
	for name, then := range map[string]func(*device.Device){
		"the power goes off":     (*device.Device).PowerOff,
		"Faceplate stops":        func(d *device.Device) { d.SendReleases(); send(d, poll) },
		"the host clears keys":   func(d *device.Device) { release(d); send(d, clearKeys+poll) },
		"the host stops polling": func(d *device.Device) { release(d); send(d, transmitOn) },
		"the mode changes":       func(d *device.Device) { send(d, repeatOff+clearKeys); release(d); send(d, poll) },
	} {
		config, err := catalog.Configure("lk204-25", "", "auto-transmit=off", "auto-repeat=up-down")
		must(t, err)
		var sent strings.Builder
		d, err := device.New(config.Live(), device.Wiring{Send: func(p []byte) { sent.Write(p) }})
		must(t, err)
		must(t, d.SetKey("A", true))
		send(d, poll)
		must(t, d.Press("B"))
		then(d)
		if got := strings.TrimRight(sent.String(), "\x00"); got != "Aa" {
			t.Errorf("%s: the host got %q", name, got)
		}
	}
}

func TestALostReleaseAnswersTheNextPoll(t *testing.T) {
	config, err := catalog.Configure("lk204-25", "", "auto-transmit=off", "auto-repeat=up-down")
	must(t, err)
	var last device.Stroke
	var sent string
	d, err := device.New(config.Live(), device.Wiring{SendKey: func(s device.Stroke, p []byte) {
		last, sent = s, sent+string(p)
	}})
	must(t, err)
	must(t, d.Press("A"))
	send(d, poll+poll)
	if !last.Polled || !d.RequeueRelease(last, []byte("a")) {
		t.Fatal("the release is not taken back")
	}
	send(d, poll)
	if want := "\xC1aa"; sent != want {
		t.Errorf("the host got %q, want %q", sent, want)
	}
}

func TestTapTellsKeysFromWrongAnswers(t *testing.T) {
	for _, c := range []struct{ host, panel, says string }{
		{"\xFE7", "A\x09", ""},
		{poll, "\xC1", ""},
		{poll, "", "answered nothing"},
		{"\xFE7", "\x0F", "read module type"},
		{"\xFE6", "\x55", "the setting version"},
	} {
		var said string
		comparer, err := compare.New(recording.Header{Model: "lk204-25"}, func(d compare.Difference) {
			said += d.Warning().String()
		})
		must(t, err)
		comparer.Add(recording.Event{Kind: recording.FromHost, Chunks: []wire.Chunk{{Data: []byte(c.host)}}})
		comparer.Add(recording.Event{Kind: recording.FromPanel, Chunks: []wire.Chunk{{Data: []byte(c.panel)}}})
		comparer.Add(recording.Event{At: time.Minute, Kind: recording.FromHost})
		if !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%q answered with %q: tap says %q, want %q", c.host, c.panel, said, c.says)
		}
	}
}
