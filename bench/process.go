//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
	"time"
)

// running is a program in the background.
type running struct{ cmd *exec.Cmd }

func start(program string, args ...string) (running, error) {
	cmd := exec.Command(program, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return running{cmd}, cmd.Start()
}

func (r running) stop() {
	_ = r.cmd.Process.Signal(syscall.SIGTERM)
	_ = r.cmd.Wait()
}

// cpu returns the time that its threads have run, to the nanosecond.
func (r running) cpu() (total time.Duration) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", r.cmd.Process.Pid))
	for _, file := range threads {
		var ran time.Duration
		if text, err := os.ReadFile(file); err == nil {
			_, _ = fmt.Sscan(string(text), &ran)
		}
		total += ran
	}
	return total
}

// load returns the percentage of one core that it takes during work.
func (r running) load(work func()) float64 {
	before, start := r.cpu(), time.Now()
	work()
	return 100 * float64(r.cpu()-before) / float64(time.Since(start))
}

// peakMegabytes returns the most memory that it has had resident.
func (r running) peakMegabytes() int {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", r.cmd.Process.Pid))
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	kilobytes, _ := strconv.Atoi(string(match[1]))
	return kilobytes >> 10
}

// retry calls try until it succeeds, for up to a minute.
func retry(try func() error) (err error) {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		err = try()
		if err == nil {
			return nil
		}
	}
	return errors.Join(errors.New("gave up waiting"), err)
}
