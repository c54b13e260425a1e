package device_test

import (
	"fmt"
	"strings"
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

func TestWriteIsNotConfirmedWhileTheSettingsAreUnsaved(t *testing.T) {
	b := newBench()
	b.saveErr = errDiskFull
	b.start(t, device.Memory{}, "level=2")
	same := map[string]string{"level": "2"}
	equal(t, "level", b.Setting("level"), "2")
	equal(t, "on a full disk", b.board.Store(same), false)
	b.saveErr, b.saves = nil, 0
	equal(t, "with room again", b.board.Store(same), true)
	equal(t, "once more", b.board.Store(same), true)
	equal(t, "saves", b.saves, 1)
}

func TestWhatWins(t *testing.T) {
	// A step is the settings of one start, or a level that the host saves.
	// A file's path is its contents.
	for _, c := range []struct{ steps, level string }{
		{"file=level:3; host 7; file=level:3", "7"},
		{"file=level:3; host 7; file=level:3,baud:5000", "7"},
		{"file=level:3; host 7; file=level:4", "4"},
		{"file=level:3; host 7; ; file=level:3", "7"},
		{"file=level:3; ", "3"},
		{"file=level:3; file=", "3"},
		{"file=level:3; file=baud:5000", "5"},
		{"file=level:3; file=empty", "3"},
		{"file=level:3; file=empty; file=baud:5000", "5"},
		{"file=level:3; ; file=baud:5000", "5"},
		{"file=level:3; level=8 file=empty", "8"},
		{"file=level:3; level=8; file=empty", "8"},
		{"file=level:3; level=8; file=level:3", "3"},
		{"file=empty; host 7; file=baud:5000", "7"},
		{"level=8 file=level:3; host 7; level=8 file=level:4", "7"},
		{"level=8 file=level:3; file=level:3", "3"},
		{"level=8 file=empty; file=empty", "8"},
		{"level=8; host 7; ; level=8", "8"},
	} {
		b, memory := newBench(), device.Memory{}
		b.model.Settings[len(b.model.Settings)-1].Load = loadFromPath
		for step := range strings.SplitSeq(c.steps, "; ") {
			if level, ok := strings.CutPrefix(step, "host "); ok {
				b.send("\x1bL" + level)
			} else {
				b.start(t, memory, strings.Fields(step)...)
				saves := b.saves
				b.start(t, b.Memory(), strings.Fields(step)...)
				equal(t, c.steps+": saves by a repeated start", b.saves-saves, 0)
			}
			memory = b.Memory()
		}
		equal(t, c.steps, string(b.Setting("level")), c.level)
	}
}

func TestAFileThatReplacesAStoredSettingRaisesAWarningWithoutAnOffset(t *testing.T) {
	b := start(t)
	b.send("\x1bL7")
	b.model.Settings[len(b.model.Settings)-1].Load = loadFromPath
	b.start(t, b.Memory(), "file=level:3")
	equal(t, "warnings", fmt.Sprint(b.warnings),
		"[the stored level=7 becomes 3, because the file gives it; to keep it, add --set level=7]")
}

func TestAFileChangesItsOwnSettingWithoutAWarning(t *testing.T) {
	b := newBench()
	b.model.Settings[len(b.model.Settings)-1].Load = loadFromPath
	b.start(t, device.Memory{}, "file=level:3")
	b.start(t, b.Memory(), "file=level:4")
	equal(t, "level", b.Setting("level"), "4")
	equal(t, "warnings", b.warned(), "")
}

func TestInputWaitsWhileTooManyWritesAreUnsaved(t *testing.T) {
	c, err := newBench().model.Configure("")
	must(t, err)
	b := &bench{}
	b.Device, err = device.New(c, device.Wiring{
		Send:      func(p []byte) { b.sent += string(p) },
		StartSave: func(device.Memory) {},
	})
	must(t, err)
	b.send(strings.Repeat("\x1bL7", 1024) + "a\x1bL7b") // the first write is being saved, and the others queue
	equal(t, "during the save", b.sent, "a")
	b.Saved(nil)
	equal(t, "after it", b.sent, "ab")
}

func loadFromPath(path string, _ device.Config) (map[string]string, []string, error) {
	entries := map[string]string{}
	for entry := range strings.SplitSeq(path, ",") {
		if key, value, ok := strings.Cut(entry, ":"); ok {
			entries[key] = value
		}
	}
	return entries, nil, nil
}
