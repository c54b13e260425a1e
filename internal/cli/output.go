package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/format/recording"
)

// outputFile is a file that a command makes from a capture. It is private, since keys may include a PIN.
type outputFile struct {
	path      string // or "-" for standard output
	source    string
	overwrite bool

	exists bool
}

// check refuses a file that must not be replaced, before any work is done. input names the source.
func (f *outputFile) check(input string) error {
	target, err := os.Stat(f.path)
	f.exists = err == nil && f.path != stdio
	if !f.exists {
		return nil
	}
	if from, err := os.Stat(f.source); err == nil && os.SameFile(from, target) {
		return usagef("%s is %s itself", f.path, input)
	}
	if !f.overwrite && target.Mode().IsRegular() {
		return existsError(f.path)
	}
	return nil
}

// write creates the file and lets fill write it. what names the result in an error.
func (f *outputFile) write(cmd *cobra.Command, what string, fill func(io.Writer) error) error {
	if f.path == stdio {
		return fill(cmd.OutOrStdout())
	}
	mode := os.O_WRONLY | os.O_CREATE | os.O_EXCL
	if f.exists {
		mode = os.O_WRONLY
	}
	out, err := os.OpenFile(f.path, mode, recording.FileMode)
	if errors.Is(err, fs.ErrExist) {
		return existsError(f.path)
	}
	if err != nil {
		return err
	}
	err = recording.Empty(out, warnOn(cmd))
	if err == nil {
		err = fill(out)
	}
	if err := errors.Join(err, out.Close()); err != nil {
		return fmt.Errorf("%s is incomplete: %w", what, err)
	}
	return nil
}
