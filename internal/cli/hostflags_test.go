package cli

import (
	"context"
	"fmt"
	"io"
	"testing"
)

func TestCtrlCIsToldInPlainWords(t *testing.T) {
	for err, want := range map[error]string{
		context.Canceled: "interrupted",
		fmt.Errorf("after 1 of 2 messages: %w; push again", context.Canceled): "after 1 of 2 messages: interrupted; push again",
		io.EOF: "EOF",
	} {
		if got := interrupted(err).Error(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
