package demo

import (
	"testing"
	"time"
)

// A host cannot know that a menu is open, and its bytes are lost there: hence
// the warnings that these tests allow.

func TestPumpReturnsAfterSetUp(t *testing.T) {
	withSample(t, "pump", func(b fixture) {
		b.allowWarnings()
		b.must(b.PowerCycle("k00"))
		b.wait(2 * repairInterval)
		b.shows("Contrast")
		for range 3 {
			b.must(b.Press("k02"))
		}
		b.wait(repairInterval)
		b.shows("PUMP 1", "Press Start")
	})
}

func TestStockKeysReturnAfterEEPROMIsErased(t *testing.T) {
	const menuKey, valueKey = "7", "13"
	withSample(t, "stock", func(b fixture) {
		b.allowWarnings()
		turnTo := func(title string) {
			for i := 0; i < 20 && !b.has(title); i++ {
				b.must(b.Press(menuKey))
			}
			b.must(b.Press(valueKey))
		}
		b.must(b.PowerCycle("0", "20"))
		b.wait(2 * time.Second)
		turnTo("EEPROM")
		turnTo("SAVE")
		b.shows("EEPROM INIT")
		b.wait(time.Minute)
		b.press("4", "2")
		b.shows("Bolt M8x40", "42_")
	})
}

func TestAlarmsReturnAfterConfiguration(t *testing.T) {
	withSample(t, "alarms", func(b fixture) {
		b.must(b.PowerCycle("dip4"))
		b.wait(2 * repairInterval)
		b.shows("Configuration")
		b.must(b.Press("F7"))
		b.shows("ALARMS 1/4", "↑↓ move")
	})
}
