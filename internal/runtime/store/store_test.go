package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
)

var fake = &device.Model{
	Name:        "fake",
	Settings:    []device.Setting{device.Number("level", "", 5, 1, 9).InEEPROM()},
	CheckStored: func(string, string) error { return nil },
}

func level(value string) device.Memory {
	return device.Memory{EEPROM: map[string]string{"level": value}}
}

func TestNeeded(t *testing.T) {
	equal(t, "a stored setting", Needed(&device.Model{Settings: fake.Settings}), true)
	equal(t, "other entries", Needed(&device.Model{CheckStored: fake.CheckStored}), true)
	equal(t, "neither", Needed(&device.Model{Settings: []device.Setting{{Name: "baud"}}}), false)
}

func TestFirstSaveCreatesTheFile(t *testing.T) {
	path := Path(filepath.Join(t.TempDir(), "new", "folder"), "a")
	s := open(t, path)
	_, err := Read(path, fake)
	equal(t, "no file yet", errors.Is(err, fs.ErrNotExist), true)

	must(t, os.WriteFile(path+".tmp", []byte("left by a crash"), fileMode))
	must(t, s.Save(version1))
	must(t, s.Close())
	equal(t, "after a restart", open(t, path).Memory(), version1)
}

func TestSecondWriterIsRefused(t *testing.T) {
	path := Path(t.TempDir(), "a")
	must(t, open(t, path).Save(level("1")))
	_, err := Open(path, fake)
	equal(t, "open", errors.Is(err, ErrInUse), true)
	_, err = Reset(path)
	equal(t, "reset", errors.Is(err, ErrInUse), true)
	equal(t, "a reader gets", storedLevel(t, path), "1")
}

func TestFailedSaveKeepsTheOldFile(t *testing.T) {
	path := Path(t.TempDir(), "a")
	s := open(t, path)
	must(t, s.Save(level("1")))
	must(t, os.MkdirAll(filepath.Join(path+".tmp", "in the way"), dirMode))
	refused(t, s.Save(level("2")), path)
	equal(t, "level", storedLevel(t, path), "1")

	must(t, os.RemoveAll(path+".tmp"))
	must(t, s.Save(level("3")))
	equal(t, "level", storedLevel(t, path), "3")
}

// openUnwritable opens a store whose lock file cannot be made, even by root.
func openUnwritable(t *testing.T) (s *Store, path string, mend func()) {
	t.Helper()
	path = fileWith(t, contents(t, "testdata/version1.json"))
	must(t, os.Mkdir(path+".lock", dirMode))
	s = open(t, path)
	refused(t, s.Unwritable(), path)
	return s, path, func() { must(t, os.Remove(path+".lock")) }
}

func TestUnwritableStoreIsReadAndRecovers(t *testing.T) {
	s, path, mend := openUnwritable(t)
	equal(t, "memory", s.Memory(), version1)
	refused(t, s.Save(level("1")), path)
	equal(t, "level", storedLevel(t, path), "7")
	mend()
	must(t, s.Save(level("2")))
	equal(t, "level", storedLevel(t, path), "2")
}

func TestLateLockOverwritesNobody(t *testing.T) {
	s, path, mend := openUnwritable(t)
	mend()
	other := open(t, path)
	must(t, other.Save(level("1")))
	refused(t, s.Save(level("2")), "in use")
	must(t, other.Close())
	refused(t, s.Save(level("2")), "has changed since")
	equal(t, "level", open(t, path).Memory().EEPROM["level"], "1")
}

func TestResetKeepsEveryBackup(t *testing.T) {
	path := Path(t.TempDir(), "a")
	for _, n := range []string{"1", "2"} {
		must(t, os.WriteFile(path, []byte("damaged "+n), fileMode))
		backup, err := Reset(path)
		must(t, err)
		equal(t, "backup", backup, path+"."+n+".bak")
	}
	backup, err := Reset(path)
	must(t, err)
	equal(t, "the backup of nothing", backup, "")
	equal(t, "the first backup", contents(t, path+".1.bak"), "damaged 1")
	equal(t, "memory", open(t, path).Memory(), device.Memory{})
}

func TestThousandStoresNeedNoGoroutine(t *testing.T) {
	dir, before := t.TempDir(), runtime.NumGoroutine()
	for i := range 1000 {
		must(t, open(t, Path(dir, strconv.Itoa(i))).Unwritable())
	}
	equal(t, "more goroutines", runtime.NumGoroutine() > before, false)
}

func TestNamesShareNoFileInAnyLetterCase(t *testing.T) {
	equal(t, "a plain name", Path("", "press-1"), "panel-press-1.json")
	dir, long, seen := t.TempDir(), strings.Repeat("機", 63), map[string]string{}
	for _, name := range []string{"ab", "Ab", "aB", "+ab", "ä", "Ä", "%c3%a4", "../ab", long + "a", long + "A"} {
		path := Path(dir, name)
		equal(t, name+" shares its file with", seen[strings.ToLower(path)], "")
		equal(t, "folder", filepath.Dir(path), dir)
		seen[strings.ToLower(path)] = name
		must(t, open(t, path).Save(level("1")))
	}
}

func TestDefaultDir(t *testing.T) {
	root := t.TempDir()
	for _, c := range []struct{ system, variables, want string }{
		{"linux", "HOME", "HOME/.local/state/faceplate"},
		{"darwin", "HOME", "HOME/Library/Application Support/faceplate"},
		{"windows", "HOME LocalAppData AppData", "LocalAppData/faceplate"},
		{"linux", "HOME XDG_STATE_HOME", "XDG_STATE_HOME/faceplate"},
		{"linux", "HOME XDG_STATE_HOME STATE_DIRECTORY", "STATE_DIRECTORY"},
	} {
		env := map[string]string{"XDG_STATE_HOME": "relative"}
		for name := range strings.FieldsSeq(c.variables) {
			env[name] = filepath.Join(root, name)
		}
		dir, err := defaultDir(c.system, func(name string) string { return env[name] })
		must(t, err)
		equal(t, c.system+" "+c.variables, dir, filepath.Join(root, c.want))
	}
	_, err := defaultDir("linux", func(string) string { return "" })
	refused(t, err, "no home directory")
}

func open(t *testing.T, path string) *Store {
	t.Helper()
	s, err := Open(path, fake)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

func storedLevel(t *testing.T, path string) string {
	t.Helper()
	memory, err := Read(path, fake)
	must(t, err)
	return memory.EEPROM["level"]
}

func fileWith(t *testing.T, text string) string {
	t.Helper()
	path := Path(t.TempDir(), "a")
	must(t, os.WriteFile(path, []byte(text), fileMode))
	return path
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestSaveSyncsTheFileBeforeTheRenameAndTheFolderAfter(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the rename writes through instead")
	}
	path := Path(t.TempDir(), "a")
	s := open(t, path)
	var synced []string
	defer func(original func(*os.File) error) { syncFile = original }(syncFile)
	syncFile = func(f *os.File) error {
		_, err := os.Stat(path)
		synced = append(synced, f.Name()+" renamed="+strconv.FormatBool(err == nil))
		return nil
	}
	must(t, s.Save(level("1")))
	must(t, s.Save(level("1"))) // no change, so no write
	equal(t, "synced", synced, []string{path + ".tmp renamed=false", filepath.Dir(path) + " renamed=true"})
}

func TestSavesRecoverWhenTheFolderIsRemoved(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a folder with an open file cannot be removed")
	}
	path := Path(filepath.Join(t.TempDir(), "state"), "a")
	s := open(t, path)
	must(t, s.Save(level("1")))
	must(t, os.RemoveAll(filepath.Dir(path)))
	must(t, s.Save(level("1")))
	equal(t, "level", storedLevel(t, path), "1")
	_, err := Open(path, fake)
	equal(t, "locked again", errors.Is(err, ErrInUse), true)
}

func TestCheckWritableLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	must(t, CheckWritable(Path(filepath.Join(dir, "new"), "a")))
	entries, err := os.ReadDir(dir)
	must(t, err)
	equal(t, "files", len(entries), 0)
	must(t, os.WriteFile(filepath.Join(dir, "file"), nil, fileMode))
	refused(t, CheckWritable(Path(filepath.Join(dir, "file"), "a")), "file")
}
