package show

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

func TestRowsUsesThePanelsOwnSize(t *testing.T) {
	model := &device.Model{Name: "sign", Rows: 1, Cols: 8, Size: func(device.Config) (int, int) { return 2, 8 }}
	config, err := model.Configure("")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := Rows(config, []string{"a", "20 \xb0C"})
	if err != nil || !slices.Equal(rows, []string{"a", "20 °C"}) {
		t.Errorf("got %q and %v", rows, err)
	}
	_, err = Rows(config, []string{"a", "b", "c"})
	if err == nil || !strings.HasPrefix(err.Error(), "the sign has 2 rows, not 3") {
		t.Errorf("three rows give %v", err)
	}
}

var errLineLost = errors.New("the line is lost")

// flakyPanel has one row, and fails a number of times before it shows anything.
type flakyPanel struct {
	host.Panel
	failures int
	shown    []string
}

func (*flakyPanel) Size() (rows, cols int) { return 1, 8 }

func (p *flakyPanel) Show(_ context.Context, rows ...string) error {
	if p.failures > 0 {
		p.failures--
		return errLineLost
	}
	p.shown = append(p.shown, rows...)
	return nil
}

func TestStreamFailsOnlyIfTheLastScreenCannotBeShown(t *testing.T) {
	// The last screen gets a second attempt, so two screens make up to three.
	for failures, want := range map[int]error{1: nil, 2: nil, 3: errLineLost} {
		synctest.Test(t, func(t *testing.T) {
			text, writer := io.Pipe()
			go func() {
				for _, row := range []string{"first", "last"} {
					fmt.Fprintln(writer, row)
					time.Sleep(time.Second)
				}
				writer.Close()
			}()
			p, reports := &flakyPanel{failures: failures}, 0
			err := Stream(t.Context(), p, text, 0, func(error) { reports++ })
			if !errors.Is(err, want) || reports != 1 || slices.Equal(p.shown, []string{"last"}) != (want == nil) {
				t.Errorf("%d failures: got %v after %d reports, and %q is shown", failures, err, reports, p.shown)
			}
		})
	}
}
