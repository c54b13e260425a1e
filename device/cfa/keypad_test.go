package cfa_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/cfa"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The CRCs come from Python's binascii.
const (
	noReports  = "\x17\x02\x00\x00\xE6\xDD"
	poll       = "\x18\x00\x16\x54"
	reboot     = "\x05\x03\x08\x12\x63\x90\xFD"
	upReleased = "\x80\x01\x07\x47\xA7"
)

func TestAHostThatGotAPressGetsItsRelease(t *testing.T) {
	send := func(d *device.Device, data string) { d.Receive(wire.Chunk{Data: []byte(data)}) }
	stops := map[string]func(*device.Device){
		"stop": (*device.Device).SendReleases, "power off": (*device.Device).PowerOff,
		"restart": func(d *device.Device) { send(d, reboot) },
	}
	for _, c := range []struct {
		name, before, after string
		releases            int
	}{
		{"reported", "", "", 1}, {"polled", noReports, poll, 1}, {"not yet polled", noReports, "", 0},
	} {
		for how, stop := range stops {
			config, err := cfa.Models()[1].Configure("")
			if err != nil {
				t.Fatal(err)
			}
			var sent strings.Builder
			d, err := device.New(config.Live(), device.Wiring{Send: func(p []byte) { sent.Write(p) }})
			if err != nil {
				t.Fatal(err)
			}
			send(d, c.before)
			if err := d.SetKey("up", true); err != nil {
				t.Fatal(err)
			}
			send(d, c.after)
			stop(d)
			if strings.Count(sent.String(), upReleased) != c.releases {
				t.Errorf("%s, then %s: the host got % X", c.name, how, sent.String())
			}
		}
	}
}
