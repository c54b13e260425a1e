package panel

import (
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

func newPanel(t *testing.T, o Options, model string, settings ...string) *Panel {
	t.Helper()
	var err error
	o.Config, err = catalog.Configure(model, "", settings...)
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func TestAHostWithAnotherPortIsWarnedOfOnce(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		r.link.peer.Port.Baud = 19200
		r.plugIn()
		r.LineChanged()
		r.link.peer.Port = wire.Port{Baud: 9600, Format: wire.Format{DataBits: 7, Parity: wire.EvenParity, StopBits: 1}}
		r.LineChanged()
		r.Receive(wire.Chunk{Data: []byte("a")})
		r.Receive(wire.Chunk{Data: []byte("b")})
		wanted := []string{"baud 19200, but the panel has baud=9600", "format 7e1, but the panel has format=8n1"}
		for _, want := range wanted {
			if strings.Count(r.log.String(), want) != 1 || r.Status().Warnings != 2 {
				t.Errorf("want %q once in:\n%s", want, &r.log)
			}
		}
	})
}

func TestCTSHoldsKeysBack(t *testing.T) {
	p := newPanel(t, Options{}, "apt1000g", "interface=rs232-rts")
	link := &fakeLink{peer: line.PeerSettings{NotReady: true}}
	link.connected.Store(true)
	p.Attach(link)
	if err := p.Press("F1"); err != nil || strings.Contains(link.String(), "A") || !link.rts {
		t.Fatalf("%v: the host has %q and RTS is %v", err, link, link.rts)
	}
	link.peer.NotReady = false
	p.LineChanged()
	if !strings.Contains(link.String(), "A") {
		t.Errorf("after CTS the host has %q", link)
	}
}

func TestSettingsAreSavedByCommit(t *testing.T) {
	var saved []device.Memory
	save := func(m device.Memory) error { saved = append(saved, m); return nil }
	p := newPanel(t, Options{Save: save}, "qterm2", "baud=300")
	if len(saved) != 0 {
		t.Fatal("the store was written before the lines were open")
	}
	p.Commit(t.Context())
	p.Commit(t.Context())
	if len(saved) != 1 || saved[0].EEPROM["baud"] != "300" {
		t.Errorf("saved %v", saved)
	}
}

func TestTheDeviceLearnsThatTheHostObeysXOFF(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		obeys := false
		r.Observe(func(e Event) { obeys = obeys || e.Kind == Obeys && e.On })
		r.link.peer.ObeysXOFF = true
		r.plugIn()
		if !obeys {
			t.Error("no event says so")
		}
	})
}

func TestPowerOffDropsRTSAndTheAnnouncement(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		wasReady := r.link.rts
		_ = r.PowerOff()
		if !wasReady || r.link.rts {
			t.Errorf("RTS went from %v to %v", wasReady, r.link.rts)
		}
		r.plugIn()
		r.expectAfter(t, time.Second, "")
	})
}
