package host_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/wire"
)

func Example() {
	ctx := context.Background()
	panel, err := host.Open(ctx, "qterm2", "/dev/ttyUSB0", "baud=9600")
	if err != nil {
		log.Fatal(err)
	}
	defer panel.Close()

	err = panel.Show(ctx, "Pump 1", "Press a key")
	for key := range panel.Keys() {
		err = panel.WriteAt(ctx, 3, 0, fmt.Sprintf("You pressed %q", key.Code))
		if err != nil {
			break
		}
	}
	log.Print(err)
}

// printer is a line that prints what is sent, and never answers.
type printer struct{}

func (printer) Read([]byte) (int, error) { return 0, io.EOF }

func (printer) Write(p []byte) (int, error) {
	fmt.Println(wire.Notation(p))
	return len(p), nil
}

// After the first screen, only what changes is sent.
func ExamplePanel_Show() {
	ctx := context.Background()
	bus := host.NewBusOn(printer{}, host.Options{})
	defer bus.Close()
	if panel, err := bus.Open(ctx, "apt1000g"); err == nil {
		_ = panel.Show(ctx, "Level 41 %")
		_ = panel.Show(ctx, "Level 42 %")
	}
	// Output:
	// FF "Level 41 %" ESC "T"
	// DLE "' 2"
}

func ExampleQTERM_SetLED() {
	ctx := context.Background()
	bus := host.NewBusOn(printer{}, host.Options{})
	defer bus.Close()
	if panel, err := bus.Open(ctx, "qterm2"); err == nil {
		_ = panel.(*host.QTERM).SetLED(ctx, 2, host.Blink)
	}
	// Output: ESC "PR"
}

// Units in multidrop mode share one line, and are polled in turn.
func ExampleBus() {
	ctx := context.Background()
	bus := host.NewBus("/dev/ttyUSB0", host.Options{})
	defer bus.Close()
	var units []*host.QTERM
	for address := 1; address <= 3; address++ {
		panel, err := bus.Open(ctx, "qterm4", "mode=multidrop", fmt.Sprint("address=", address))
		if err != nil {
			log.Print(err)
			return
		}
		units = append(units, panel.(*host.QTERM))
	}
	for i, unit := range units {
		if entry, ok, err := unit.Poll(ctx); ok || err != nil {
			fmt.Printf("unit %d: %q %v\n", i+1, entry, err)
		}
	}
}
