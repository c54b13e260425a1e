package ports

import (
	"fmt"
	"slices"
	"strings"

	"go.bug.st/serial"
	"go.bug.st/serial/enumerator"
)

// systemPorts reads the registry. It has the ports of every driver, while the device manager's
// class "Ports", which has the details, lacks some virtual ones.
func systemPorts() (list []Port, err error) {
	names, err := serial.GetPortsList()
	if err != nil {
		return nil, fmt.Errorf("cannot list the serial ports: %w", err)
	}
	details, _ := enumerator.GetDetailedPortsList() // without a filter it asks no USB device
	for _, name := range names {
		port := Port{Path: name, Name: name}
		if i := slices.IndexFunc(details, func(d *enumerator.PortDetails) bool { return d.Name == name }); i >= 0 {
			port.USB, port.Maker = details[i].IsUSB, chipMakers[strings.ToLower(details[i].VID)]
			port.Product = strings.TrimSuffix(details[i].Product, " ("+name+")")
		}
		list = append(list, port)
	}
	return list, nil
}
