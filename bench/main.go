//go:build linux

// Bench measures Faceplate beside its peers, and prints the tables of
// docs/reference/speed.md. It needs gcc, libvterm-dev and socat:
//
//	go -C bench run . [screen] [roundtrip] [plant] [viewer]
//
// It is a module of its own, so that the peers stay out of Faceplate's.
package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// workspace is a temporary folder and the faceplate binary that was built in it.
type workspace struct{ dir, faceplate string }

type part struct {
	name    string
	measure func(workspace) error
}

var parts = []part{
	{"screen", screenUpdates}, {"roundtrip", roundTrips}, {"plant", manyPanels}, {"viewer", viewerDelay},
}

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(wanted []string) error {
	for _, name := range wanted {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			return fmt.Errorf("%q is none of screen, roundtrip, plant and viewer", name)
		}
	}
	dir, err := os.MkdirTemp("", "faceplate-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	w := workspace{dir, filepath.Join(dir, "faceplate")}
	if err := build("go", "-C", "..", "build", "-o", w.faceplate, "./cmd/faceplate"); err != nil {
		return err
	}
	fmt.Println(hardware())
	for _, p := range parts {
		if len(wanted) > 0 && !slices.Contains(wanted, p.name) {
			continue
		}
		if err := p.measure(w); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return nil
}

func build(program string, args ...string) error {
	if out, err := exec.Command(program, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, out)
	}
	return nil
}

func hardware() string {
	cpu := "an unknown processor"
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
		cpu = string(match[1])
	}
	kernel, _ := os.ReadFile("/proc/sys/kernel/osrelease")
	return fmt.Sprintf("%d cores of %s, Linux %s, %s",
		runtime.NumCPU(), cpu, strings.TrimSpace(string(kernel)), runtime.Version())
}

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

// percentile sorts samples in place, and returns the one at the given percentage.
func percentile[T cmp.Ordered](samples []T, percent int) T {
	slices.Sort(samples)
	return samples[(len(samples)-1)*percent/100]
}

func median[T cmp.Ordered](samples []T) T { return percentile(samples, 50) }
