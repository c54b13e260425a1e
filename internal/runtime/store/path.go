package store

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
)

const (
	appDir = "faceplate"
	// maxStem leaves room for suffixes in the 255 bytes that a file's name may have.
	maxStem  = 160
	hashSize = 12
)

// NoDir is what users give as the state directory to store nothing.
const NoDir = "none"

// Dir returns dir or, if that is empty, the user's or the service's state directory.
func Dir(dir string) (string, error) {
	if dir != "" {
		return dir, nil
	}
	return defaultDir(runtime.GOOS, os.Getenv)
}

// Uses reports whether a panel of this model has a state file, if the user has given dir.
func Uses(dir string, m *device.Model) bool { return dir != NoDir && Needed(m) }

func defaultDir(system string, getenv func(string) string) (string, error) {
	// systemd lists a unit's StateDirectory= paths with colons between them.
	if dirs := filepath.SplitList(getenv("STATE_DIRECTORY")); len(dirs) > 0 && dirs[0] != "" {
		return dirs[0], nil
	}
	// The XDG Base Directory Specification says to ignore a relative path.
	if dir := getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, appDir), nil
	}
	base, below := getenv("HOME"), ".local/state"
	switch system {
	case "windows":
		base, below = cmp.Or(getenv("LocalAppData"), getenv("AppData")), ""
	case "darwin":
		below = "Library/Application Support"
	}
	if base == "" {
		return "", errors.New("this user has no home directory to keep the EEPROM in")
	}
	return filepath.Join(base, below, appDir), nil
}

// Path returns the file of the panel with the given name. No two names share
// one, even on a disk that ignores letter case, and the prefix keeps a panel
// named aux or com1 from meaning a device on Windows.
func Path(dir, name string) string { return filepath.Join(dir, "panel-"+stem(name)+".json") }

// ScreenPath returns the file that keeps that panel's screen.
func ScreenPath(dir, name string) string { return filepath.Join(dir, "screen-"+stem(name)+".json") }

// stem escapes a name for use in a file name. A name that is too long is cut and ends in a hash.
func stem(name string) string {
	var file strings.Builder
	for _, c := range []byte(name) {
		switch {
		case 'a' <= c && c <= 'z', '0' <= c && c <= '9', c == '-', c == '_', c == '.':
			file.WriteByte(c)
		case 'A' <= c && c <= 'Z':
			file.WriteByte('+')
			file.WriteByte(c)
		default:
			fmt.Fprintf(&file, "%%%02x", c)
		}
	}
	if file.Len() > maxStem {
		hash := sha256.Sum256([]byte(name))
		return fmt.Sprintf("%s~%x", file.String()[:maxStem], hash[:hashSize])
	}
	return file.String()
}
