// Package demo holds the sample hosts of "faceplate demo": small programs that
// speak each family's protocol to a panel in the same process.
//
// A host is a program, which knows only keys and frames, and fittings, which add
// one family's lamps, glyphs and key codes. Package host makes all the bytes.
package demo

import (
	"context"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// Exhibit is a panel and the sample host that goes behind it.
type Exhibit struct {
	Name, Model string
	About       string   // what the host does, in a few words
	Settings    []string // NAME=VALUE
	Legends     view.Legends

	start func() program
}

// Exhibits returns one exhibit for each family. A family that has no sample host of
// its own gets one that shows the time and the last key.
func Exhibits() []Exhibit {
	exhibits := ownExhibits()
	covered := map[string]bool{}
	for _, e := range exhibits {
		m, _ := catalog.Find(e.Model) // a test runs each exhibit
		covered[m.Family] = true
	}
	for _, m := range catalog.Models() {
		if !covered[m.Family] && m.Drive != nil {
			covered[m.Family] = true
			exhibits = append(exhibits, Exhibit{
				Name: m.Name, Model: m.Name, About: "a clock that shows the last key",
				start: func() program { return &clock{model: m} },
			})
		}
	}
	return exhibits
}

func ownExhibits() []Exhibit {
	return []Exhibit{{
		Name: "pump", Model: "qterm2", About: "a pump controller", Legends: pumpLegends(),
		start: func() program { return newPump() },
	}, {
		Name: "alarms", Model: "apt1000g", About: "an alarm list", Legends: alarmLegends(),
		start: func() program { return newAlarmList() },
	}, {
		Name: "stock", Model: "qtp-f4", About: "a stock count", Legends: stockKeypad.legends(),
		start: func() program { return newStockCount() },
	}, {
		Name: "till", Model: "kube", About: "a till that rings up sales by itself",
		start: func() program { return &till{} },
	}}
}

// Run attaches a line to p, a panel of the exhibit's model and settings, and is
// its host until ctx ends.
func (e Exhibit) Run(ctx context.Context, p *panel.Panel) {
	bus := host.NewBusOn(p.NewCable("sample host"), host.Options{})
	defer bus.Close()
	driven, err := bus.Open(ctx, e.Model, e.Settings...)
	if ctx.Err() != nil {
		return
	}
	if err != nil {
		panic(err) // the exhibit is wrong, whatever the user does
	}
	h := sampleHost{program: e.start(), panel: driven, fittings: fittingsOf(driven)}
	h.run(ctx)
}

func fittingsOf(p host.Panel) fittings {
	switch p := p.(type) {
	case *host.QTERM:
		return qtermFittings{p}
	case *host.APT:
		return aptFittings{p}
	case *host.QTP:
		return qtpFittings{p, &stockKeypad}
	}
	return kubeFittings{p}
}
