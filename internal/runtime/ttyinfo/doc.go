// Package ttyinfo finds out what Linux knows about a serial port: its driver, and who uses it.
// It reads sysfs and /proc and never opens the port, since that would raise DTR. Package line
// asks it before it opens a port, and package ports asks it about every port.
package ttyinfo
