// Package pin makes the rows of a family's wiring tables, so that all families word them alike.
package pin

import "github.com/faceplate-hmi/faceplate/device"

// Unknown stands for a pin's number that our copy of the manual does not give.
const Unknown = "?"

// Check is the warning with which every family's list ends.
const Check = "Switch the machine off first, and check each pin against your panel's manual and with a meter."

// To returns a pin whose wire goes to a terminal of the adapter. The adapter takes the panel's
// place, so nothing is crossed: the wire to the panel's receive pin goes to the adapter's RxD.
func To(number, signal, terminal string) device.Pin {
	return device.Pin{Number: number, Signal: signal, Adapter: "the adapter's " + terminal}
}

// Supply returns a pin that powers the panel.
func Supply(number, signal string) device.Pin {
	return device.Pin{Number: number, Signal: signal, Adapter: "insulate it", Supply: true}
}

// Unused returns a pin that the adapter does not need.
func Unused(number, signal string) device.Pin {
	return device.Pin{Number: number, Signal: signal, Adapter: "leave it open"}
}
