package cli

import (
	"bufio"
	"context"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/textfile"
)

const (
	screenPause = 100 * time.Millisecond // of the input, which ends a screen
	maxRowBytes = 1024                   // the rest of a line is dropped
)

func newShow() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show MODEL --line LINE [ROW...]",
		Short: "Show text on a panel",
		Long: `Show puts its arguments on a panel, one to a row. With none, or with -, it
shows screens from standard input as they come. A screen ends when it is full,
at a form feed, after a pause of 100 ms, and at the end of the input.`,
		Example: `  faceplate show kube --line /dev/ttyUSB0 "Total" "12.50"
  while :; do date +%T; sleep 1; done | faceplate show kube --line COM3`,
		Args: takes(1, anyNumber),
	}
	flags := addHostFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return flags.drive(cmd, args[0], func(ctx context.Context, p host.Panel) error {
			rows := args[1:]
			if len(rows) == 0 || len(rows) == 1 && rows[0] == "-" {
				return showStream(ctx, cmd, p)
			}
			if height, _ := p.Size(); len(rows) > height {
				return usagef("%d rows are too many: a %s has %d; put quotes around a row with blanks", len(rows), args[0], height)
			}
			return p.Show(ctx, rows...)
		})
	}
	return cmd
}

// showStream outlives a lost line: only the last screen's failure is its own.
func showStream(ctx context.Context, cmd *cobra.Command, p host.Panel) error {
	height, _ := p.Size()
	rows, screens := make(chan inputRow), make(chan []string, 1)
	var readErr, showErr error
	go func() {
		defer close(rows)
		readErr = readInputRows(cmd.InOrStdin(), rows)
	}()
	go gatherScreens(rows, height, screens)
	for {
		select {
		case <-ctx.Done():
			return nil
		case screen, ok := <-screens:
			if !ok && readErr != nil {
				return readErr
			}
			if !ok {
				return showErr
			}
			wasFine := showErr == nil
			if showErr = p.Show(ctx, screen...); showErr != nil && wasFine {
				cmd.PrintErrln(showErr)
			}
		}
	}
}

// inputRow is a row of text, or a form feed.
type inputRow struct {
	text     string
	formFeed bool
}

func readInputRows(r io.Reader, rows chan<- inputRow) error {
	in := bufio.NewReader(textfile.NewReader(r))
	var row []byte
	for {
		b, err := in.ReadByte()
		if err == nil && b != '\n' && b != '\f' {
			if len(row) < maxRowBytes {
				row = append(row, b)
			}
			continue
		}
		if b == '\n' || len(row) > 0 {
			rows <- inputRow{text: textfile.FromCodePage(strings.TrimSuffix(string(row), "\r"))}
			row = row[:0]
		}
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case b == '\f':
			rows <- inputRow{formFeed: true}
		}
	}
}

// gatherScreens keeps the newest screen in screens, which has room for one.
func gatherScreens(rows <-chan inputRow, height int, screens chan []string) {
	defer close(screens)
	var screen []string
	flush := func() {
		if len(screen) == 0 {
			return
		}
		select {
		case <-screens:
		default:
		}
		screens <- screen
		screen = nil
	}
	defer flush()
	for {
		var pause <-chan time.Time
		if len(screen) > 0 {
			pause = time.After(screenPause)
		}
		select {
		case <-pause:
			flush()
		case row, ok := <-rows:
			if !ok {
				return
			}
			if !row.formFeed {
				screen = append(screen, row.text)
			}
			if row.formFeed || len(screen) == height {
				flush()
			}
		}
	}
}
