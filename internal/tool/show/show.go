// Package show puts text on a real panel, for "faceplate show". It uses only the
// methods that every [host.Panel] has, so it works with any model.
package show

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/format/screens"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// Rows converts command-line arguments to the rows of a screen. It returns an error
// if a panel with these settings has fewer rows.
func Rows(c device.Config, args []string) (rows []string, err error) {
	height, _ := c.Size()
	if len(args) > height {
		return nil, fmt.Errorf("the %s has %d rows, not %d: put quotes around a row that has blanks",
			c.Model().Name, height, len(args))
	}
	for _, arg := range args {
		rows = append(rows, textfile.FromCodePage(arg))
	}
	return rows, nil
}

// Stream shows the screens of a text as they arrive, until the text or ctx ends. See
// [screens.Stream] for where a screen ends. A lost line does not end the stream: the
// first error of each outage goes to report. Stream returns an error only if the text
// cannot be read or its last screen cannot be shown.
func Stream(ctx context.Context, p host.Panel, text io.Reader, pause time.Duration, report func(error)) error {
	height, _ := p.Size()
	stream := screens.Read(text, height, pause)
	var last []string
	failing := false
	for {
		select {
		case <-ctx.Done():
			return nil
		case rows, more := <-stream.Newest:
			switch {
			case !more && failing:
				return p.Show(ctx, last...)
			case !more:
				return stream.Err()
			}
			err := p.Show(ctx, rows...)
			if err != nil && !failing && ctx.Err() == nil {
				report(err)
			}
			last, failing = rows, err != nil
		}
	}
}
