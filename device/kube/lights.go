package kube

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// fadeStep is the time between two levels of a fade. It is assumed, since the manual gives
// none (3.1.1, US X).
const fadeStep = 250 * time.Millisecond

const noneLit, someLit, allLit = "none", "some", "all"

var percents = [...]string{
	kubecmd.Brightness20: "20", kubecmd.Brightness40: "40", kubecmd.Brightness60: "60", kubecmd.Brightness100: "100",
}

type fade struct {
	timer     *device.Timer
	direction int
}

func (f *firmware) setBrightness(t *wire.Token) {
	switch n := t.Int(0); n {
	case kubecmd.FadeDown:
		f.level, f.fade.direction = kubecmd.Brightness100, -1
		f.fade.timer.Start(fadeStep)
	case kubecmd.FadeUp:
		f.level, f.fade.direction = kubecmd.Brightness20, 1
		f.fade.timer.Start(fadeStep)
	default:
		f.level = n
		f.fade.timer.Stop()
	}
}

func (f *firmware) stepFade() {
	f.level += f.fade.direction
	if f.level > kubecmd.Brightness20 && f.level < kubecmd.Brightness100 {
		f.fade.timer.Start(fadeStep)
	}
}

func (f *firmware) setBlink(t *wire.Token) { f.blink = t.Int(0) }

func (f *firmware) setDTR(t *wire.Token) { f.dtr = kubecmd.IsOn(t.Args[0]) }

func (f *firmware) setAnnunciator(t *wire.Token) {
	for i := range f.annunciators {
		if col := t.Int(1); col == kubecmd.AllColumns || col == i+1 {
			f.annunciators[i] = kubecmd.IsOn(t.Args[0])
		}
	}
}

func (f *firmware) reportLights(s *device.Snapshot) {
	switch f.blink {
	case kubecmd.BlinkSteady:
	case kubecmd.BlinkDark:
		s.Darken()
	default:
		s.SetBlinking(string(device.Display), 2*f.blink*int(kubecmd.BlinkUnit.Milliseconds()))
	}
	s.Indicators[string(device.Brightness)] = percents[f.level]
	s.Indicators[indicatorDTR] = device.OnOff(f.dtr)
	switch {
	case !slices.Contains(f.annunciators[:], true):
		s.Indicators[indicatorAnnunciators] = noneLit
	case slices.Contains(f.annunciators[:], false):
		s.Indicators[indicatorAnnunciators] = someLit
	default:
		s.Indicators[indicatorAnnunciators] = allLit
	}
}
