package panel

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

func newPanel(t *testing.T, o Options, model string, settings ...string) *Panel {
	t.Helper()
	var err error
	if o.Config, err = catalog.Configure(model, "", settings...); err != nil {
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
		r.link.far.Port.Baud = 19200
		r.plugIn()
		r.LineChanged()
		r.link.far.Port = wire.Port{Baud: 9600, Format: wire.Format{DataBits: 7, Parity: wire.EvenParity, StopBits: 1}}
		r.LineChanged()
		r.Receive(wire.Chunk{Data: []byte("a")})
		r.Receive(wire.Chunk{Data: []byte("b")})
		for _, want := range []string{"baud 19200, but the panel has baud=9600", "format 7e1, but the panel has format=8n1"} {
			if strings.Count(r.log.String(), want) != 1 || r.Status().Warnings != 2 {
				t.Errorf("want %q once in:\n%s", want, &r.log)
			}
		}
	})
}

func TestCTSHoldsKeysBack(t *testing.T) {
	p, link := newPanel(t, Options{}, "apt1000g", "interface=rs232-rts"), &fakeLink{far: line.Far{NotReady: true}}
	link.connected.Store(true)
	p.Attach(link)
	if err := p.Press("F1"); err != nil || strings.Contains(link.String(), "A") || !link.rts {
		t.Fatalf("%v: the host has %q and RTS is %v", err, link, link.rts)
	}
	link.far.NotReady = false
	p.LineChanged()
	if !strings.Contains(link.String(), "A") {
		t.Errorf("after CTS the host has %q", link)
	}
}

func TestSettingsAreSavedByCommit(t *testing.T) {
	var saved []device.Memory
	p := newPanel(t, Options{Save: func(m device.Memory) error { saved = append(saved, m); return nil }}, "qterm2", "baud=300")
	if len(saved) != 0 {
		t.Fatal("the store was written before the lines were open")
	}
	p.Commit(t.Context())
	p.Commit(t.Context())
	if len(saved) != 1 || saved[0].EEPROM["baud"] != "300" {
		t.Errorf("saved %v", saved)
	}
}
