package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/offline"
)

const (
	stdio    = "-" // as a file name, standard input or standard output
	inputHex = "hex"
	// pauseDelay is how long a pipe is silent before buffered output is printed.
	pauseDelay = 200 * time.Millisecond
)

// openInput opens the file that args names, or else standard input.
func openInput(cmd *cobra.Command, args []string) (*os.File, error) {
	if len(args) == 0 || args[0] == stdio {
		if console.IsTerminal(os.Stdin) {
			cmd.PrintErrln("reading from the terminal; end the input with Ctrl-D")
		}
		return os.Stdin, nil
	}
	if info, err := os.Stat(args[0]); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder, not a file", args[0])
	}
	return os.Open(args[0])
}

// inputFlag is --input.
type inputFlag struct {
	format *choiceFlag
	// paused, if set, is called when a read blocks. The read does not return while it runs.
	paused func()
	quiet  bool // show no progress
}

func addInput(cmd *cobra.Command) *inputFlag {
	const usage = "the bytes as they are, or a hex dump; a recording is known by itself"
	return &inputFlag{format: addChoice(cmd, "input", usage, "raw", inputHex)}
}

// source is an open capture, which shows its progress on a terminal.
type source struct {
	*capture.Source
	flag       *inputFlag
	file       *os.File
	progress   *console.Progress
	read, size int64
}

// open opens the capture that args names, or else standard input.
func (f *inputFlag) open(cmd *cobra.Command, args []string) (*source, error) {
	file, err := openInput(cmd, args)
	if err != nil {
		return nil, err
	}
	s, name := &source{flag: f, file: file, progress: console.NewProgress(cmd.ErrOrStderr())}, file.Name()
	if file == os.Stdin {
		name = "standard input"
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		s.size = info.Size()
	}
	s.Source, err = capture.Open(s, name, f.format.value == inputHex, s.warn)
	if err != nil {
		_ = s.Close()
		return nil, err
	}
	return s, nil
}

func (s *source) job(config device.Config, settings *settingsFlag) offline.Job {
	return offline.Job{Source: s.Source, Config: config, Settings: settings.assignments, Warn: s.warn}
}

func (s *source) warn(text string) { fmt.Fprintln(s.progress, "warning: "+console.Printable(text)) }

// Read gives package capture the file's raw bytes, and updates the progress line.
func (s *source) Read(p []byte) (int, error) {
	if s.size == 0 && s.flag.paused != nil {
		done := make(chan struct{})
		timer := time.AfterFunc(pauseDelay, func() {
			s.flag.paused()
			close(done)
		})
		defer func() {
			if !timer.Stop() {
				<-done
			}
		}()
	}
	n, err := s.file.Read(p)
	const megabyte = 1 << 20
	s.read += int64(n)
	switch {
	case err == io.EOF:
		s.progress.Clear()
	case s.flag.quiet || s.read < megabyte:
	case s.size > 0:
		s.progress.Show("%d of %d MB, %d%%", s.read/megabyte, s.size/megabyte, 100*s.read/s.size)
	default:
		s.progress.Show("%d MB", s.read/megabyte)
	}
	return n, err
}

func (s *source) Close() error {
	s.progress.Clear()
	return s.file.Close()
}
