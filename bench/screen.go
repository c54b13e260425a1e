//go:build linux

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	rows, cols = 4, 20
	updates    = 4_000_000
	// x/vt gets only the last updates, because all of them would take it minutes.
	slowUpdates = updates / 20
	rounds      = 15
	readSize    = 64 << 10
)

// stream returns the same updates as QTERM and as ANSI sequences. Wrapping is off, since a QTERM
// wraps at once and an ANSI terminal only at the next character.
func stream(from, to int) (qterm, ansi []byte) {
	qterm, ansi = []byte("\x1bR@"), []byte("\x1b[?7l")
	labels := []string{"Pressure bar", "Flow l/min", "Tank level %", "Motor rpm", "Parts made"}
	r := rand.New(rand.NewPCG(4, 20))
	for i := range to {
		row, col := r.IntN(rows), r.IntN(3)
		text := fmt.Sprintf("%-*s%6d", cols-6-col, labels[r.IntN(len(labels))], r.IntN(100_000))
		if i >= from {
			qterm = fmt.Appendf(qterm, "\x1bI%c%c%s", '@'+row, '@'+col, text)
			ansi = fmt.Appendf(ansi, "\x1b[%d;%dH%s", row+1, col+1, text)
		}
	}
	return qterm, ansi
}

// candidate is an implementation to measure. run returns the time that it took, and its final
// screen.
type candidate struct {
	name    string
	updates int
	peer    int // the index of the candidate that it is compared with
	run     func() (time.Duration, string, error)
	times   []time.Duration
}

func (c *candidate) rate() float64 { return float64(c.updates) / fastest(c.times).Seconds() }

func screenUpdates(w workspace) error {
	qterm, ansi := stream(0, updates)
	_, lastANSI := stream(updates-slowUpdates, updates)
	libvterm := filepath.Join(w.dir, "libvterm")
	qtermFile, qtermErr := w.save("qterm.bin", qterm)
	ansiFile, ansiErr := w.save("ansi.bin", ansi)
	err := errors.Join(qtermErr, ansiErr, build("gcc", "-O2", "-o", libvterm, "libvterm/render.c", "-lvterm"))
	if err != nil {
		return err
	}
	var allocations float64
	candidates := []*candidate{
		{name: "libvterm, a whole process", updates: updates, run: process(false, libvterm, ansiFile)},
		{name: "`faceplate render qterm2`", updates: updates,
			run: process(false, w.faceplate, "render", "qterm2", qtermFile)},
		{name: "`faceplate render vt100`", updates: updates,
			run: process(false, w.faceplate, "render", "vt100", ansiFile)},
		{name: "libvterm, in process", updates: updates, peer: 3, run: process(true, libvterm, ansiFile)},
		{name: "`qterm2`, in process", updates: updates, peer: 3, run: inProcess("qterm2", qterm, &allocations)},
		{name: "`vt100`, in process", updates: updates, peer: 3, run: inProcess("vt100", ansi, &allocations)},
		{name: "charmbracelet/x/vt, in process", updates: slowUpdates, peer: 3, run: charm(lastANSI)},
	}
	var want []string
	for range rounds {
		for _, c := range candidates {
			took, screen, err := c.run()
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			got := rowsOf(screen)
			if want == nil {
				want = got
			}
			if len(got) != rows || !slices.Equal(got, want) {
				return fmt.Errorf("%s ends on %q, and not on %q", c.name, got, want)
			}
			c.times = append(c.times, took)
		}
	}
	heading("Screen updates", "Million a second", "Times libvterm")
	for _, c := range candidates {
		fmt.Printf("| %s | %.2f | %.2f |\n", c.name, c.rate()/1e6, c.rate()/candidates[c.peer].rate())
	}
	fmt.Printf("\nAllocations by Faceplate in process: %.0f in %d updates.\n", allocations, updates)
	return nil
}

// rowsOf splits a screen into its rows, without the blanks that only some programs print after them.
func rowsOf(screen string) (trimmed []string) {
	for row := range strings.Lines(screen) {
		trimmed = append(trimmed, strings.TrimRight(row, " \r\n"))
	}
	return trimmed
}

// process times a program, or takes the time that it reports on standard error.
func process(reports bool, program string, args ...string) func() (time.Duration, string, error) {
	return func() (time.Duration, string, error) {
		var stderr strings.Builder
		cmd, start := exec.Command(program, args...), time.Now()
		cmd.Stderr = &stderr
		screen, err := cmd.Output()
		if !reports || err != nil {
			return time.Since(start), string(screen), err
		}
		seconds, err := strconv.ParseFloat(stderr.String(), 64)
		return time.Duration(seconds * float64(time.Second)), string(screen), err
	}
}

func inProcess(model string, data []byte, allocations *float64) func() (time.Duration, string, error) {
	return func() (time.Duration, string, error) {
		config, err := catalog.Configure(model, "")
		if err != nil {
			return 0, "", err
		}
		d, err := device.New(config, device.Wiring{})
		if err != nil {
			return 0, "", err
		}
		pieces := slices.Collect(slices.Chunk(data, readSize))
		var took time.Duration
		// It runs twice and counts the second, since the first makes the parser's buffer.
		*allocations = max(*allocations, testing.AllocsPerRun(1, func() {
			start := time.Now()
			for _, piece := range pieces {
				d.Receive(wire.Chunk{Data: piece})
			}
			took = time.Since(start)
		}))
		return took, strings.Join(d.Snapshot().Rows, "\n"), nil
	}
}

func charm(data []byte) func() (time.Duration, string, error) {
	return func() (time.Duration, string, error) {
		terminal, start := vt.NewEmulator(cols, rows), time.Now()
		_, err := terminal.Write(data)
		return time.Since(start), terminal.String(), err
	}
}
