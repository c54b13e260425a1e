package line

import (
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/runtime/ttyinfo"
)

// This file refuses a port that somebody else uses. It never opens the port, since that would raise DTR.

const forceHint = "; or override this check with --force-port (force_port in a config file)"

// checkFree returns an error, with advice, if the kernel or another program uses the port.
func checkFree(path string, device uint64) error {
	class := ttyinfo.LinkName(ttyinfo.SysfsPath(device), "subsystem")
	if isPTYDevice(device) || class != "tty" && class != "" {
		return nil // other programs are expected to have a pty or /dev/null open
	}
	system, name := ttyinfo.System, ttyinfo.KernelName(path)
	if system.IsConsole(device) {
		return fmt.Errorf("it is the kernel's console, where messages and a login prompt appear: "+
			"take its console= off the kernel's command line and reboot "+
			"(on a Raspberry Pi, turn off the serial login shell in raspi-config)%s", forceHint)
	}
	holder, held := system.Holders(system.Processes())[device]
	switch {
	case held && holder.IsLogin():
		return fmt.Errorf("%s runs a login on it: stop it with %s%s", holder, ttyinfo.StopLogin(name), forceHint)
	case held && holder.Name == system.Process(os.Getpid()).Name: // its exclusive lock cannot be overridden
		return fmt.Errorf("%s is holding it: stop that one, or choose another port", holder)
	case held:
		return fmt.Errorf("%s is holding it: close that program%s", holder, forceHint)
	}
	if file, owner, locked := system.LockFile(name, filepath.Base(path)); locked {
		return fmt.Errorf("%s has locked it with %s: close that program%s", owner, file, forceHint)
	}
	return nil
}

// explainDenied returns the error for a port that we may not open.
func explainDenied(path string) error {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil || !ttyinfo.HasLoginMode(&stat) {
		return errDenied
	}
	if device, _ := ttyinfo.DeviceNumber(path); isPTYDevice(device) {
		return errDenied
	}
	return fmt.Errorf("permission denied, and its group is tty, so a login probably runs on it: stop it with %s",
		ttyinfo.StopLogin(ttyinfo.KernelName(path)))
}
