// Package wire describes what travels on a panel's serial line: the command
// tables, the streaming parser that reads them, the notation in which people
// write bytes, and how a port is set.
package wire
