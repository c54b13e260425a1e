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
	stdio = "-" // as a file name, standard input or standard output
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

// source is an open capture, which shows its progress on a terminal.
type source struct {
	*capture.Source
	flag       *inputFlags
	warn       func(string)
	file       *os.File
	progress   *console.Progress
	read, size int64
}

// open opens the capture that args names, or else standard input. The model may be nil.
func (f *inputFlags) open(cmd *cobra.Command, args []string, model *device.Model) (*source, error) {
	file, err := openInput(cmd, args)
	if err != nil {
		return nil, err
	}
	s := &source{flag: f, file: file, progress: console.NewProgress(cmd.ErrOrStderr())}
	o, err := f.options(cmd, s.progress, nameOf(file), model)
	if err == nil {
		o.File = sectionOf(file)
		if o.File != nil {
			s.size = o.File.Size()
		}
		s.warn = o.Warn
		s.Source, err = capture.Open(s, o)
	}
	if err != nil {
		_ = s.Close()
		return nil, err
	}
	return s, nil
}

func nameOf(file *os.File) string {
	if file == os.Stdin {
		return "standard input"
	}
	return file.Name()
}

// sectionOf returns all of a regular file, or nil for a pipe or a device.
func sectionOf(file *os.File) *io.SectionReader {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return io.NewSectionReader(file, 0, info.Size())
}

// openWhole opens an input that is to be read more than once. The caller must call done.
func openWhole(cmd *cobra.Command, args []string) (data *io.SectionReader, name string, done func() error, err error) {
	file, err := openInput(cmd, args)
	if err != nil {
		return nil, "", nil, err
	}
	if data := sectionOf(file); data != nil {
		return data, nameOf(file), file.Close, nil
	}
	defer file.Close()
	data, done, err = capture.Spool(file)
	return data, nameOf(file), done, err
}

func (s *source) job(config device.Config, settings *settingsFlag) offline.Job {
	return offline.Job{Source: s.Source, Config: config, Settings: settings.assignments, Warn: s.warn}
}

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
	if s.Source != nil {
		_ = s.Source.Close() // at worst a temporary file is left
	}
	return s.file.Close()
}
