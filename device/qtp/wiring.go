package qtp

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
)

func wiring() device.Pinout {
	ground, supply := pin.To("2", "GND", "GND"), pin.Supply(pin.Unknown, "+5 Vdc")
	return device.Pinout{
		Source: "the QTP 4x6 manual, \"CN3 - Interface connector\"",
		Warnings: []string{
			"CN3 also carries the panel's supply of 5 V, on the pin in figure 3 of the manual. Insulate that wire.",
			"Faceplate has only the ground's pin number. Take the others from the figures of the manual.",
			"The panel was made with RS-232, RS-422, RS-485 or a 20 mA current loop (figure 12), " +
				"and each needs its own kind of adapter.",
			"On RS-485 the panel may have held the bus's bias and termination resistors. " +
				"The adapter must then supply them.",
			pin.Check,
		},
		Connectors: []device.Connector{
			{Name: "CN3, RS-232, figure 4", Pins: []device.Pin{
				pin.To(pin.Unknown, "RX RS232", "RxD"),
				pin.To(pin.Unknown, "TX RS232", "TxD"),
				ground, supply,
			}},
			{Name: "CN3, RS-422, figure 6", Pins: []device.Pin{
				pin.To(pin.Unknown, "RX+ RS422", "Rx+"),
				pin.To(pin.Unknown, "RX- RS422", "Rx-"),
				pin.To(pin.Unknown, "TX+ RS422", "Tx+"),
				pin.To(pin.Unknown, "TX- RS422", "Tx-"),
				ground, supply,
			}},
			{Name: "CN3, RS-485, figure 9", Pins: []device.Pin{
				pin.To(pin.Unknown, "RXTX+", "D+"),
				pin.To(pin.Unknown, "RXTX-", "D-"),
				ground, supply,
			}},
		},
	}
}
