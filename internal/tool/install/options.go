package install

import "errors"

// Options say what [Run] installs, and how.
type Options struct {
	File string
	// FromState is the folder with the EEPROMs. If it is "", they come from the file's own state
	// folder, or else from that of the user who has called sudo.
	FromState string
	// ReplaceState copies an EEPROM even if the service has one for that panel.
	ReplaceState bool
	// Replace allows the removal of a panel that the service has and the file lacks.
	Replace bool
	// Kiosk shows KioskPanel on this computer's screen from the next boot on. KioskPanel may be ""
	// if the file has only one.
	Kiosk      bool
	KioskPanel string
	// DryRun changes nothing, and only says what would be done.
	DryRun bool
	// Say is called for each step before it is taken, and for each remark.
	Say func(text string)
}

var errNoSystemd = errors.New("install is for Linux with systemd")
