//go:build linux

package main

import (
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// slowRounds is how often a command that takes seconds is timed.
const slowRounds = 3

// command is a program that is timed from its start to its end.
type command struct {
	name  string
	args  []string
	times []time.Duration
}

func newCommand(name string, args ...string) *command { return &command{name: name, args: args} }

// timeInTurns runs the commands in turn, so that changes in the machine's load affect all alike.
// Their output is discarded.
func timeInTurns(rounds int, commands ...*command) error {
	for range rounds {
		for _, c := range commands {
			cmd, start := exec.Command(c.args[0], c.args[1:]...), time.Now()
			if err := cmd.Run(); err != nil {
				return fmt.Errorf("%s: %w", cmd, err)
			}
			c.times = append(c.times, time.Since(start))
		}
	}
	return nil
}

func (c *command) seconds() float64 { return fastest(c.times).Seconds() }

// inspect runs the command once more, and returns its output and its peak memory in megabytes.
// GNU time measures the memory, because the kernel would count this program's toward a child.
func (c *command) inspect() (output []byte, megabytes int, err error) {
	var stderr strings.Builder
	cmd := exec.Command("time", append([]string{"--format", "\n%M"}, c.args...)...)
	cmd.Stderr = &stderr
	output, err = cmd.Output()
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	words := strings.Fields(stderr.String())
	kilobytes, err := strconv.Atoi(words[len(words)-1])
	return output, kilobytes >> 10, err
}
