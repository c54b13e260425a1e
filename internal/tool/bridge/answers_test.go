package bridge

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

func TestAQTERMOnAPanelThatAnswersEveryCommand(t *testing.T) {
	withBridge(t, "cfa635", "qterm2", "cfa635", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		if got := m.bytesAfter(func() { m.send("Cost $5 [ok]") }); got != "" {
			t.Errorf("the answers pressed %q", got)
		}
		target.WaitForRow(0, "Cost $5 [ok]")
		if got := m.bytesAfter(func() { m.send("!"); target.Press("enter") }); got != "\r" {
			t.Errorf("the host got %q", got)
		}
		target.PowerCycle()
		time.Sleep(10 * time.Second)
		target.WaitForRow(0, "Cost $5 [ok]!")
	})
}

func TestAPacketHostOnAnotherPanel(t *testing.T) {
	// The CRCs come from Python's binascii.
	const showHi, answer = "\x1F\x04\x00\x00\x48\x69\xC7\xD3", "\x5F\x00\x78\x5F"
	const enter = "\x80\x01\x05\x55\x84\x80\x01\x0B\x2B\x6D" // down and up
	withBridge(t, "apt1000g", "cfa635", "apt1000g", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		if got := m.bytesAfter(func() { m.send(showHi); target.Press("enter") }); got != answer+enter {
			t.Errorf("the host got %q", got)
		}
		target.WaitForRow(0, "Hi")
	})
}

func TestARefusedCommandIsLogged(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := start(t, "qterm2", "cfa635", faceplatetest.New(t, "cfa633"), KeyMap{})
		m.send("A row that is too long for the real panel")
		time.Sleep(time.Second)
		if log := m.log.String(); !strings.Contains(log, "refuses the command") {
			t.Errorf("the log has %q", log)
		}
	})
}
