package kube

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
)

func wiring() device.Pinout {
	return device.Pinout{
		Source: "the KUBE DL manual, tables 1.1 and 2.1",
		Warnings: []string{
			"Pins 1 and 2 carry the display's supply of 12 V. Insulate those wires. The RJ45 plug looks like a " +
				"network plug, but never put it into a network socket.",
			"The manual says that the interface has TTL (logic) levels. Measure the voltages before you choose " +
				"an adapter, because RS-232 levels can destroy a logic input.",
			pin.Check,
		},
		Connectors: []device.Connector{{Name: "RJ45, TTL", Pins: []device.Pin{
			pin.To("7", "RXD", "RxD"),
			pin.To("8", "TXD", "TxD"),
			pin.To("3, 4", "GND", "GND"),
			pin.Supply("1, 2", "+12 V"),
			pin.To("5", "CTS", "CTS, if it has one"),
			pin.To("6", "RTS", "RTS, if it has one"),
		}}},
	}
}
