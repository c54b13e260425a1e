//go:build linux

// Bench measures Faceplate beside its peers, and prints the tables of
// docs/reference/speed.md, which lists the programs that it needs:
//
//	go -C bench run . [PART...]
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
	"time"
)

// workspace is a temporary folder and the faceplate binary that was built in it.
type workspace struct{ dir, faceplate string }

type part struct {
	name    string
	measure func(workspace) error
}

var parts = []part{
	{"start", startUp}, {"screen", screenUpdates}, {"decode", decoding}, {"logic", logicCaptures},
	{"roundtrip", roundTrips}, {"bytes", singleBytes}, {"plant", manyPanels}, {"viewer", viewerDelay},
}

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(wanted []string) error {
	var names []string
	for _, p := range parts {
		names = append(names, p.name)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return fmt.Errorf("%q is none of: %s", name, strings.Join(names, ", "))
		}
	}
	dir, err := os.MkdirTemp("", "faceplate-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	w := workspace{dir: dir}
	w.faceplate, err = w.buildGo("..", "./cmd/faceplate")
	if err != nil {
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

// buildGo builds a program as a release is built, without cgo, and returns its path.
func (w workspace) buildGo(module, pkg string) (string, error) {
	program := filepath.Join(w.dir, filepath.Base(pkg))
	return program, build("env", "CGO_ENABLED=0", "go", "-C", module, "build", "-ldflags=-s -w", "-o", program, pkg)
}

// save writes a file, and returns its path.
func (w workspace) save(name string, data []byte) (string, error) {
	path := filepath.Join(w.dir, name)
	return path, os.WriteFile(path, data, 0o600)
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

// fastest suits work that only computes. Other users of a shared machine can slow a round, but
// never speed it up.
func fastest(times []time.Duration) time.Duration { return slices.Min(times) }
