// Package demo holds the sample hosts of "faceplate demo": small programs that drive an emulated panel in the same
// process, over its real protocol.
//
// A sample host has two parts. Its program turns keys into frames and knows no protocol. Its adapter uses one
// family's driver from package host for lamps, glyphs and key codes.
package demo

import (
	"context"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// Sample is a panel and the sample host that drives it.
type Sample struct {
	Name, Model string
	About       string   // what the host does, in a few words
	Settings    []string // NAME=VALUE
	Legends     view.Legends

	newProgram func() program
}

// Samples returns one sample for each family. A family without its own gets a clock that shows the last key.
func Samples() []Sample {
	samples := familySamples()
	covered := map[string]bool{}
	for _, s := range samples {
		m, _ := catalog.Find(s.Model) // the tests check that each model exists
		covered[m.Family] = true
	}
	for _, m := range catalog.Models() {
		if !covered[m.Family] && m.Drive != nil {
			covered[m.Family] = true
			samples = append(samples, Sample{
				Name: m.Name, Model: m.Name, About: "a clock that shows the last key",
				newProgram: func() program { return &clock{model: m} },
			})
		}
	}
	return samples
}

func familySamples() []Sample {
	return []Sample{{
		Name: "pump", Model: "qterm2", About: "a pump controller", Legends: pumpLegends(),
		newProgram: func() program { return newPump() },
	}, {
		Name: "alarms", Model: "apt1000g", About: "an alarm list", Legends: alarmLegends(),
		newProgram: func() program { return newAlarmList() },
	}, {
		Name: "stock", Model: "qtp-f4", About: "a stock count", Legends: stockKeypad.legends(),
		newProgram: func() program { return newStockCount() },
	}, {
		Name: "till", Model: "kube", About: "a till that rings up sales by itself",
		newProgram: func() program { return &till{} },
	}}
}

// Run attaches a line to p, which must have the sample's model and settings, and drives it until ctx ends.
func (s Sample) Run(ctx context.Context, p *panel.Panel) {
	bus := host.NewBusOn(p.NewCable("sample host"), host.Options{})
	defer bus.Close()
	driver, err := bus.Open(ctx, s.Model, s.Settings...)
	if ctx.Err() != nil {
		return
	}
	if err != nil {
		panic(err) // only a mistake in the sample can cause this
	}
	h := sampleHost{program: s.newProgram(), panel: driver, adapter: adapterFor(driver)}
	h.run(ctx)
}

func adapterFor(p host.Panel) adapter {
	switch p := p.(type) {
	case *host.QTERM:
		return qtermAdapter{p}
	case *host.APT:
		return aptAdapter{p}
	case *host.QTP:
		return qtpAdapter{p, &stockKeypad}
	}
	return basicAdapter{p}
}
