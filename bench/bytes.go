//go:build linux

package main

import (
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

const (
	byteHosts    = 30
	byteRounds   = 30
	roundUpdates = int(time.Second / updateInterval)
)

// singleBytes has hosts write each byte alone, as bytes arrive from a real serial port.
func singleBytes(w workspace) error {
	reader, err := w.buildGo(".", "./reader")
	if err != nil {
		return err
	}
	heading("30 hosts, each byte alone", "A bare Go reader, % of a core", "`faceplate serve`, % of a core",
		"Times the reader")
	for _, kind := range []lineKind{tcpLine, ptyLine} {
		if err := measureSingleBytes(w, reader, kind); err != nil {
			return fmt.Errorf("%s: %w", kind, err)
		}
	}
	return nil
}

func measureSingleBytes(w workspace, reader string, kind lineKind) error {
	faceplate, err := startServer(w, kind, byteHosts)
	if err != nil {
		return err
	}
	defer faceplate.close()
	bare, count, err := startReader(reader, kind)
	if err != nil {
		return err
	}
	defer bare.close()
	loads := map[*server]float64{}
	for round := range byteRounds {
		for _, s := range []*server{bare, faceplate} {
			loads[s] += s.load(func() { err = errors.Join(err, s.feedBytes(round*roundUpdates)) }) / byteRounds
		}
	}
	if err != nil {
		return err
	}
	const updates = byteRounds * roundUpdates
	if err := retry(func() error { return faceplate.checkNothingLost(updates) }); err != nil {
		return err
	}
	if got, want := count(), byteHosts*(len(wrapOff)+updates*updateSize); got != want {
		return fmt.Errorf("the bare reader got %d of %d bytes", got, want)
	}
	theirs, ours := loads[bare], loads[faceplate]
	fmt.Printf("| `%s` | %.1f | %.1f | %.2f |\n", kind, theirs, ours, ours/theirs)
	return nil
}

// startReader starts the bare reader with a host on each line. count ends it, and returns how
// many bytes it has read.
func startReader(program string, kind lineKind) (s *server, count func() int, err error) {
	cmd := exec.Command(program, string(kind), strconv.Itoa(byteHosts))
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		return nil, nil, err
	}
	s = &server{running: running{cmd}}
	for range byteHosts {
		var line string
		_, _ = fmt.Fscan(stdout, &line) // connect reports an empty one
		if err := s.connect(line); err != nil {
			s.close()
			return nil, nil, err
		}
	}
	return s, func() (n int) {
		stdin.Close()
		_, _ = fmt.Fscan(stdout, &n)
		return n
	}, nil
}

// feedBytes sends a second of updates to every line, one byte at a time at 9600 baud.
func (p *server) feedBytes(firstUpdate int) error {
	const byteTime = updateInterval / updateSize
	var data []byte
	for i := range roundUpdates {
		data = appendUpdate(data, firstUpdate+i)
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	began := time.Now()
	for i := range data {
		// Go's own timers are only as fine as a millisecond.
		wait := syscall.NsecToTimespec(int64(max(time.Until(began.Add(time.Duration(i)*byteTime)), 0)))
		_ = syscall.Nanosleep(&wait, nil)
		for _, host := range p.hosts {
			if _, err := host.Write(data[i : i+1]); err != nil {
				return err
			}
		}
	}
	return nil
}
