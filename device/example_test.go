package device_test

import (
	"fmt"
	"log"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

func Example() {
	config, err := catalog.Configure("kube", "", "emulation=escpos")
	if err != nil {
		log.Fatal(err)
	}
	panel, err := device.New(config, device.Wiring{Warn: func(w device.Warning) { fmt.Println(w) }})
	if err != nil {
		log.Fatal(err)
	}
	panel.Receive(wire.Chunk{Data: []byte("\fCoffee\r\nTotal 2.50\x1fX\x09")})
	fmt.Println(panel.Snapshot())
	// Output:
	// offset 19: brightness: n is 09h, outside 01h-06h; ignored
	// ┌────────────────────┐
	// │Coffee              │
	// │Total 2.50          │
	// └────────────────────┘
}
