// Package openfiles tells how many files and sockets the process may have open. The
// server checks its lines against that limit, and the web server limits its connections by it.
package openfiles

// Limit returns the number that ulimit -n shows, after Go has raised it as far as it may.
func Limit() uint64 { return descriptorLimit() }
