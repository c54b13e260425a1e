package faceplatetest_test

import (
	"fmt"
	"io"
	"testing"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

// runHost stands for your program.
func runHost(port io.ReadWriter) {
	fmt.Fprint(port, "\x1bEReady")
	key := make([]byte, 1)
	if _, err := port.Read(key); err == nil {
		fmt.Fprintf(port, "\x1bEPump %s started", key)
	}
}

func TestStartPump(t *testing.T) {
	p := faceplatetest.New(t, "qterm2")
	go runHost(p)
	p.WaitForText("Ready")
	p.Press("k00")
	p.WaitForRow(0, "Pump D started")
	p.NoWarnings()
}
