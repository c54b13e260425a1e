// Package demo holds the sample hosts of "faceplate demo": small programs that
// speak each family's protocol to a panel in the same process.
//
// A host is a program, which knows keys and frames but no bytes, and a driver,
// which knows one family's bytes but no program.
package demo

import (
	"context"

	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Exhibit is a panel and the sample host that goes behind it.
type Exhibit struct {
	Name, Model string
	About       string   // what the host does, in a few words
	Settings    []string // NAME=VALUE
	Legends     view.Legends

	start func() (program, driver)
}

// Exhibits returns one exhibit for each family.
func Exhibits() []Exhibit {
	return []Exhibit{{
		Name: "pump", Model: "qterm2", About: "a pump controller", Legends: pumpLegends(),
		start: func() (program, driver) { return newPump(), &qtermDriver{} },
	}, {
		Name: "alarms", Model: "apt1000g", About: "an alarm list", Legends: alarmLegends(),
		start: func() (program, driver) { return newAlarmList(), aptDriver{} },
	}, {
		Name: "stock", Model: "qtp-f4", About: "a stock count", Legends: stockKeypad.legends(),
		start: func() (program, driver) { return newStockCount(), qtpDriver{&stockKeypad} },
	}, {
		Name: "till", Model: "kube", About: "a till that rings up sales by itself",
		start: func() (program, driver) { return &till{}, kubeDriver{} },
	}}
}

// Run attaches a line to p, a panel of the exhibit's model and settings, and is
// its host until ctx ends.
func (e Exhibit) Run(ctx context.Context, p *panel.Panel) {
	link := newLink()
	p.Attach(link)
	h := host{send: func(data []byte) { p.Receive(wire.Chunk{Data: data}) }}
	h.program, h.driver = e.start()
	h.run(ctx, link.inbox)
}
