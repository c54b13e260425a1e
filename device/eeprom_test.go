package device_test

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
)

func TestOnlyANewSettingUndoesWhatTheHostStored(t *testing.T) {
	b := start(t, "level=2")
	before := b.Memory()
	b.send("\x1bL7")
	must(t, b.PowerCycle())
	equal(t, "after a power cycle", b.Setting("level"), "7")
	equal(t, "the earlier memory", before.EEPROM["level"], "2")

	equal(t, "with the same setting", newBench().start(t, b.Memory(), "level=2").Setting("level"), "7")
	equal(t, "with no setting", newBench().start(t, b.Memory()).Setting("level"), "7")
	equal(t, "with a new setting", newBench().start(t, b.Memory(), "level=3").Setting("level"), "3")
}

func TestOnlyAChangeIsSaved(t *testing.T) {
	b := start(t)
	b.send("\x1bL7\x1bL7")
	equal(t, "saves", b.saves, 1)
	b.board.Store(nil, "level")
	equal(t, "an erased setting", b.Setting("level"), "5")
}

func TestFailedSaveKeepsTheOldContents(t *testing.T) {
	b := start(t, "level=2")
	b.saveErr = errDiskFull
	b.send("a\x1bL7")
	equal(t, "level", b.Setting("level"), "2")
	equal(t, "warnings", b.warned(), "store@1")
}

func TestStoredBaudAppliesAtBoot(t *testing.T) {
	b := start(t)
	b.board.Store(map[string]string{"baud": "5000"})
	equal(t, "before", b.Port().Baud, 10000)
	b.send("^")
	equal(t, "after", b.Port().Baud, 5000)
}

func TestDamagedMemoryIsRefused(t *testing.T) {
	m := newBench().model
	c, err := m.Configure("")
	must(t, err)
	boot := func(key, value string) error {
		_, err := device.New(c, device.Wiring{Memory: device.Memory{EEPROM: map[string]string{key: value}}})
		return err
	}
	refused(t, boot("level", "10"), `EEPROM entry "level"`)
	refused(t, boot("level", "0x7"), `must be spelled "7"`)
	refused(t, boot("timing", "real"), "stores nothing of that name")
	m.CheckStored = func(string, string) error { return errDiskFull }
	refused(t, boot("message", ""), errDiskFull.Error())
}
