// Package install makes the panels of a config file start by themselves. On Linux it hands the
// file, the files that it names and the panels' EEPROMs to the systemd service, and sets up that
// service if no package has. On every system, [Command] says what the user has to type.
package install
