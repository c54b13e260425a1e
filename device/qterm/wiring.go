package qterm

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
)

// connector has the pin numbers of one column of table 1-2. With EIA-422, the pins of dig1 and
// dig0 are the negative receive and transmit lines.
type connector struct{ name, receive, dig1, transmit, dig0, supply, ground string }

var (
	modular = connector{
		name:    "6-pin modular or 2 mm strip",
		receive: "1", dig1: "2", transmit: "3", dig0: "4", supply: "5", ground: "6",
	}
	db9 = connector{name: "DB9", receive: "3", dig1: "6", transmit: "2", dig0: "1", supply: "9", ground: "5"}
)

func (c connector) singleEnded() device.Connector {
	return device.Connector{Name: c.name + ", EIA-232 or 5-volt Buffered", Pins: []device.Pin{
		pin.To(c.receive, "receive", "RxD"),
		pin.To(c.transmit, "transmit", "TxD"),
		pin.To(c.ground, "ground", "GND"),
		pin.Supply(c.supply, "+V"),
		pin.Unused(c.dig0, "dig0"),
		pin.Unused(c.dig1, "dig1"),
	}}
}

func (c connector) differential() device.Connector {
	return device.Connector{Name: c.name + ", EIA-422", Pins: []device.Pin{
		pin.To(c.receive, "+receive", "Rx+"),
		pin.To(c.dig1, "-receive", "Rx-"),
		pin.To(c.transmit, "+transmit", "Tx+"),
		pin.To(c.dig0, "-transmit", "Tx-"),
		pin.To(c.ground, "ground", "GND"),
		pin.Supply(c.supply, "+V"),
	}}
}

func (v variant) wiring() device.Pinout {
	const (
		levels = "The panel was sold with one of three interfaces: EIA-232 (RS-232), EIA-422 (RS-422) or 5-volt " +
			"Buffered. Each needs its own kind of adapter. RS-232 levels can destroy a machine's 5-volt input."
		outputs = "Faceplate shows the outputs dig0 and dig1 as indicators, but it cannot switch their wires. " +
			"Whatever the machine has on those pins, such as a horn, stops working."
	)
	if v.iv {
		return device.Pinout{Source: "the QTERM-IV and P40 manual, chapters 5 and 6", Warnings: []string{
			"The cable also carries the panel's supply of up to 24 V. Find that wire and insulate it.",
			"Faceplate does not have this model's pin numbers, so take them from the manual (table 5-1 for the " +
				"QTERM-IV). Connect the wire that went to the panel's receive pin to the adapter's RxD. " +
				"Connect the transmit wire to TxD, and the ground wire to GND.",
			levels, outputs, pin.Check,
		}}
	}
	return device.Pinout{
		Source: "the QTERM-II manual, table 1-2",
		Warnings: []string{
			"The cable also carries the panel's supply of 5 to 24 V. The supply is on pin 5 of the 6-pin " +
				"connector, or on pin 9 of a DB9. Insulate that wire. Do not plug the machine's DB9 straight " +
				"into an adapter.",
			levels, outputs, pin.Check,
		},
		Connectors: []device.Connector{
			modular.singleEnded(), db9.singleEnded(), modular.differential(), db9.differential(),
		},
	}
}
