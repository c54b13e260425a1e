// Package lazy compiles a regular expression when it is first used. Faceplate has over a
// hundred, and compiling them all would take longer than the rest of a short command.
package lazy

import (
	"regexp"
	"sync"
	"testing"
)

// Regexp returns a function that returns the compiled expression. In a test it compiles
// the expression at once, so that a mistake in it cannot wait for a user to find it.
func Regexp(expr string) func() *regexp.Regexp {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
	if testing.Testing() {
		compiled()
	}
	return compiled
}
