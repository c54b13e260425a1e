package cli

import (
	"context"
	"fmt"
	"io"
	"testing"
)

func TestCtrlCIsReportedAsInterrupted(t *testing.T) {
	wrapped := fmt.Errorf("after 1 of 2 messages: %w; push again", context.Canceled)
	for err, want := range map[error]string{
		context.Canceled: "interrupted",
		wrapped:          "after 1 of 2 messages: interrupted; push again",
		io.EOF:           "EOF",
	} {
		if got := interrupted(err).Error(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
