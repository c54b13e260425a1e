//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

const (
	tripRounds    = 20
	tripsPerRound = 1000
)

type echo struct {
	name, answer string
	command      func(link string) []string
	fd           int
	times        []time.Duration
}

// roundTrips alternates between the programs, so that changes in the machine's load affect all
// alike.
func roundTrips(w workspace) error {
	faceplate := func(more ...string) func(string) []string {
		return func(link string) []string {
			return append([]string{w.faceplate, "run", "qterm2", "--state", "none", "--line", "pty:" + link}, more...)
		}
	}
	socat := func(link string) []string { return []string{"socat", "PTY,rawer,link=" + link, "PIPE"} }
	echoes := []*echo{
		{name: "socat's echo", answer: "\x1bX", command: socat},
		{name: "`faceplate run qterm2`", answer: "@@", command: faceplate("--http", "127.0.0.1:0")},
		{name: "The same with `--http off`", answer: "@@", command: faceplate("--http", "off")},
	}
	for i, e := range echoes {
		link := filepath.Join(w.dir, fmt.Sprint("pty", i))
		command := e.command(link)
		program, err := start(command[0], command[1:]...)
		if err != nil {
			return err
		}
		defer program.stop()
		if err := retry(func() (err error) {
			e.fd, err = syscall.Open(link, syscall.O_RDWR|syscall.O_NOCTTY|syscall.O_CLOEXEC, 0)
			return err
		}); err != nil {
			return err
		}
		defer syscall.Close(e.fd)
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	for range tripRounds {
		for _, e := range echoes {
			for range tripsPerRound {
				if err := e.trip(); err != nil {
					return fmt.Errorf("%s: %w", e.name, err)
				}
			}
		}
	}
	heading("`ESC X` over a pty", "Median", "99th percentile", "Median, times socat")
	for _, e := range echoes {
		fmt.Printf("| %s | %.1f µs | %.0f µs | %.2f |\n",
			e.name, microseconds(median(e.times)), microseconds(percentile(e.times, 99)),
			float64(median(e.times))/float64(median(echoes[0].times)))
	}
	return nil
}

func microseconds(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }

// trip times one query and its answer. It uses blocking system calls, as a host written in C would.
func (e *echo) trip() error {
	answer, start := make([]byte, len(e.answer)), time.Now()
	if _, err := syscall.Write(e.fd, []byte("\x1bX")); err != nil {
		return err
	}
	for got := 0; got < len(answer); {
		n, err := syscall.Read(e.fd, answer[got:])
		if err != nil && err != syscall.EINTR {
			return err
		}
		got += max(n, 0)
	}
	e.times = append(e.times, time.Since(start))
	if string(answer) != e.answer {
		return fmt.Errorf("the answer is %q", answer)
	}
	return nil
}
