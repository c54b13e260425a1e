package cli

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// recordFlag is --record.
type recordFlag struct {
	path      string
	overwrite bool
}

func addRecord(cmd *cobra.Command) *recordFlag {
	f := &recordFlag{}
	cmd.Flags().StringVar(&f.path, "record", "", "write all traffic, keys and power events to a new `FILE`")
	cmd.Flags().BoolVar(&f.overwrite, "overwrite", false, "let --record replace a file that exists")
	return f
}

// record starts recording the panel, if --record was given.
func (s *foreground) record(f *recordFlag, p *panel.Panel, tapped bool) error {
	if f.path == "" {
		return nil
	}
	err := s.Record(p, f.path, f.overwrite, tapped)
	if errors.Is(err, fs.ErrExist) {
		return existsError(f.path)
	}
	s.addSummary("record", f.path)
	return err
}

func existsError(path string) error {
	return fmt.Errorf("%s exists: choose another name, or replace it with --overwrite", path)
}
