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
			"The connector CN3 also carries the panel's supply of 5 V. Figure 3 of the manual shows the pin. " +
				"Insulate that wire.",
			"Faceplate knows only the pin number of the ground. Take the other numbers from the figures in the manual.",
			"The panel was sold with RS-232, RS-422, RS-485 or a 20 mA current loop (figure 12). Each needs its " +
				"own kind of adapter.",
			"On RS-485, the bias and termination resistors of the bus may have been inside the panel. If they " +
				"were, the adapter must provide them.",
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
