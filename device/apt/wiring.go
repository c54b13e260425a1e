package apt

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
)

func wiring() device.Pinout {
	supply, supplyGround := pin.Supply("7", "+24 V"), pin.Unused("6", "GND of the supply")
	return device.Pinout{
		Source: "the APT1000G manual, chapters 6 and 7",
		Warnings: []string{
			"Terminal 7 carries the panel's supply of 24 V. Insulate that wire.",
			"The panel's RS-485 and RS-422 interfaces are isolated, so use an isolated adapter. If the panel's " +
				"DIP switches for the bias and termination resistors were on, the adapter must provide those " +
				"resistors.",
			pin.Check,
		},
		Connectors: []device.Connector{
			{Name: "D-sub 9, RS-232", Pins: []device.Pin{
				pin.To("2", "RxD", "RxD"),
				pin.To("3", "TxD", "TxD"),
				pin.To("5", "GND", "GND"),
				pin.To("7", "RTS", "RTS"),
				pin.To("8", "CTS", "CTS"),
			}},
			{Name: "Terminals, RS-232", Pins: []device.Pin{
				pin.To("9", "RxD", "RxD"),
				pin.To("10", "TxD", "TxD"),
				pin.To("8", "GND", "GND"),
				supply, supplyGround,
			}},
			{Name: "Terminals, RS-485", Pins: []device.Pin{
				pin.To("1", "A", "A"),
				pin.To("2", "B", "B"),
				pin.To("5", "G485", "GND"),
				supply, supplyGround,
			}},
			{Name: "Terminals, RS-422", Pins: []device.Pin{
				pin.To("1", "A (Rx+)", "Rx+"),
				pin.To("2", "B (Rx-)", "Rx-"),
				pin.To("3", "Y (Tx+)", "Tx+"),
				pin.To("4", "Z (Tx-)", "Tx-"),
				pin.To("5", "G485", "GND"),
				supply, supplyGround,
			}},
		},
	}
}
