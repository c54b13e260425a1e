package ports

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/runtime/ttyinfo"
)

// problem returns what to cure first, or nil.
func (s survey) problem(n node, usb bool) *Problem {
	holder, held := s.holder(n)
	denied := !s.account.mayOpen(s.root.Path("dev", n.name))
	switch {
	case s.root.IsConsole(n.device):
		return s.consoleProblem(n.name)
	case holder.IsLogin(), denied && ttyinfo.HasLoginMode(&n.stat):
		return &Problem{
			Kind: Login, Blocks: true, Command: ttyinfo.StopLogin(n.name),
			Text: "A login prompt runs on this port, and would send the machine's text back to it as keys.",
			Cure: "Turn the login prompt off.",
		}
	case held:
		return s.holderProblem(holder)
	case denied:
		return s.permissionProblem(n)
	case usb && s.runs(modemManager) && s.mayBeProbed(n.device):
		return &Problem{
			Kind: ModemManager, Command: stopModemManager,
			Text: "ModemManager is running. It may test a new adapter for a modem, " +
				"and the machine would take that as keys.",
			Cure: modemManagerCure,
		}
	}
	return nil
}

func (s survey) holder(n node) (holder ttyinfo.Process, held bool) {
	holder, held = s.holders[n.device]
	if !held {
		holder, held = s.root.FlockOwner(&n.stat)
	}
	if !held {
		_, holder, held = s.root.LockFile(n.name)
	}
	return holder, held
}

func (s survey) runs(program string) bool {
	return slices.ContainsFunc(s.processes, func(p ttyinfo.Process) bool { return p.Name == program })
}

func (s survey) consoleProblem(name string) *Problem {
	p := &Problem{
		Kind: Console, Blocks: true,
		Text: "Linux uses this port as its console, for its own messages and a login prompt.",
		Cure: fmt.Sprintf("Use another port, or take console=%s off the kernel's command line and reboot.", name),
	}
	if strings.HasPrefix(attribute(s.root.Path("proc/device-tree"), "model"), "Raspberry Pi") {
		p.Cure = "In raspi-config, choose Interface Options and Serial Port. " +
			"Answer No to the login shell and Yes to the hardware, and reboot."
		p.Command = "sudo raspi-config"
	}
	return p
}

func (s survey) holderProblem(holder ttyinfo.Process) *Problem {
	p := &Problem{
		Kind: Held, Blocks: true,
		Text: fmt.Sprintf("Another program is using this port: %s.", holder),
		Cure: "Close that program, or use another port.",
	}
	switch {
	case s.root.InUnit(holder, "faceplate.service"):
		p.Kind, p.Text = Service, "The Faceplate service is running a panel on this port."
		p.Cure = "Stop the service while you work on this port. All its panels stop until it is started again, " +
			"so pick a moment when the machine stands."
		p.Command = "sudo systemctl stop faceplate"
	case holder.Name == modemManager:
		p.Kind, p.Cure, p.Command = ModemManager, modemManagerCure, stopModemManager
	case holder.Name == brltty:
		p.Kind, p.Cure, p.Command = Brltty, brlttyCure, removeBrltty
	}
	return p
}

func (s survey) permissionProblem(n node) *Problem {
	const groupReadWrite = unix.S_IRGRP | unix.S_IWGRP
	group, member := s.account.group(n.stat.Gid)
	p := &Problem{
		Kind: Permission, Blocks: true,
		Text: fmt.Sprintf("You have no permission to use this port. It belongs to the group %s.", group),
	}
	switch {
	case n.stat.Mode&groupReadWrite != groupReadWrite || group == "root":
		// Joining the group would not help, or would give far more than the port.
		p.Text = "You have no permission to use this port, and it is not open to the usual group, dialout."
		p.Cure = "Give it to that group. This lasts until the next boot or unplugging; a udev rule makes it stay."
		p.Command = fmt.Sprintf("sudo chgrp dialout /dev/%[1]s && sudo chmod g+rw /dev/%[1]s", n.name)
	case member:
		p.Cure = "You have joined that group, but that counts only from your next login. " +
			"Log out and in again, or reboot."
	default:
		p.Cure = "Join that group, then log out and in again."
		p.Command = fmt.Sprintf("sudo usermod -aG %s %s", group, s.account.name())
	}
	return p
}

const (
	modemManager     = "ModemManager"
	modemManagerCure = "Turn ModemManager off, unless this computer uses a mobile-network modem."
	stopModemManager = "sudo systemctl mask --now ModemManager"

	brltty       = "brltty"
	brlttyCure   = "Remove brltty, unless somebody uses a braille display here. Then plug the adapter in again."
	removeBrltty = "sudo apt remove brltty"
)

// mayBeProbed reports whether udev offers the port to ModemManager.
func (s survey) mayBeProbed(device uint64) bool {
	record := attribute(s.root.Path("run/udev/data"), fmt.Sprintf("c%d:%d", unix.Major(device), unix.Minor(device)))
	has := func(tag string) bool { return strings.Contains(record, "E:"+tag+"=1") }
	return has("ID_MM_CANDIDATE") && !has("ID_MM_DEVICE_IGNORE") && !has("ID_MM_PORT_IGNORE")
}

// takenByBrltty returns the adapters that have no port because of brltty. Some braille displays
// have the same USB IDs as common adapters, and brltty takes those from their driver through usbfs.
func (s survey) takenByBrltty() (list []Port) {
	if !s.runs(brltty) {
		return nil
	}
	for _, link := range s.glob("/sys/bus/usb/devices/*:*.0") { // the first interface of each device
		folder, err := filepath.EvalSymlinks(s.root.Path(link))
		adapter := filepath.Dir(folder)
		isSerialChip := chipMakers[attribute(adapter, "idVendor")] != ""
		if err != nil || !isSerialChip || ttyinfo.LinkName(folder, "driver") != "usbfs" {
			continue
		}
		port := describeAdapter(adapter)
		port.Problem = &Problem{
			Kind: Brltty, Blocks: true, Cure: brlttyCure, Command: removeBrltty,
			Text: "This adapter has no port. The program brltty has probably taken it for a braille display.",
		}
		list = append(list, port)
	}
	return list
}
