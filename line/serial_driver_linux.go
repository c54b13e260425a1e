package line

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/runtime/ttyinfo"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A parityReport is how precisely a driver reports which bytes had the wrong parity. A
// panel needs that to read the ninth bit.
type parityReport int

const (
	eachByte parityReport = iota
	eachPacket
	never
	unchecked
)

const ftdiDriver, pl2303Driver = "ftdi_sio", "pl2303"

// usbParityReports comes from where each driver of Linux 6.1 sets TTY_PARITY.
var usbParityReports = map[string]parityReport{
	"cp210x":     eachByte,
	ftdiDriver:   eachPacket,
	pl2303Driver: eachPacket,
	"ch341-uart": never,
	"cdc_acm":    never,
}

// A driver is the kernel's driver of a serial port. The zero value is an unknown one.
type driver struct {
	name string
	usb  bool
}

// driverAt finds the driver from a port's folder in sysfs, without opening the port.
func driverAt(folder string) driver {
	hardware := ttyinfo.HardwareAt(folder)
	return driver{name: hardware.Driver, usb: hardware.USB}
}

func (d driver) String() string {
	if d.name == "" {
		return "its driver"
	}
	return "its driver, " + d.name + ","
}

func (d driver) parityReport() parityReport {
	report, known := usbParityReports[d.name]
	if d.usb && !known {
		return unchecked
	}
	return report
}

// checkSettings returns an error for settings that the driver would accept, but that cannot work.
func (d driver) checkSettings(settings wire.Port, host bool) error {
	if settings.NinthBit && !host && d.parityReport() == never {
		return fmt.Errorf("%s never reports the parity bit, so a panel cannot tell an address from data: "+
			"use a built-in UART, or a CP210x adapter", d)
	}
	return nil
}

// warning describes what may go wrong with the settings, or returns "".
func (d driver) warning(settings wire.Port, host bool) string {
	const advice = "if calls get lost, use a built-in UART"
	report := d.parityReport()
	switch {
	case host && settings.NinthBit && d.usb:
		return fmt.Sprintf("%s changes the parity over USB, which may pause a call after its address "+
			"for longer than a real panel waits: %s", d, advice)
	case host:
		return ""
	case settings.NinthBit && report == eachPacket:
		return fmt.Sprintf("%s reports the ninth bit for a whole USB packet, "+
			"so the packet's first byte is taken as the address: %s", d, advice)
	case settings.NinthBit && report == unchecked:
		return fmt.Sprintf("%s may not report the ninth bit, as many USB drivers do not: %s", d, advice)
	case settings.ParityErrors && report == never:
		return fmt.Sprintf("%s never reports parity errors, so a damaged byte is shown as if it were good", d)
	}
	return ""
}
