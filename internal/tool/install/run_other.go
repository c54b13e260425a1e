//go:build !linux

package install

import "fmt"

// Run returns an error that says what to do on this system.
func Run(o Options) error {
	instead := Command(o.File)
	return fmt.Errorf("%w. On this system, use the command below. %s\n\n%s",
		errNoSystemd, instead.Text, instead.Command)
}
