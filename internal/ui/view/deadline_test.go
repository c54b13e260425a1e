package view

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

func TestOnlyALongWaitIsReported(t *testing.T) {
	for wait, want := range map[time.Duration]string{
		12 * time.Millisecond: "sent false; ",
		time.Minute:           "waiting false; sent true; ",
	} {
		synctest.Test(t, func(t *testing.T) {
			polled, asked := time.After(wait), false
			delivery := func(ctx context.Context) panel.Outcome {
				if asked {
					select {
					case <-polled:
						return panel.Outcome{Delivery: panel.Sent}
					case <-ctx.Done():
					}
				}
				asked = true
				return panel.Outcome{Delivery: panel.Waiting}
			}
			got := ""
			Follow(t.Context(), delivery, func(r Report) { got += fmt.Sprintf("%s %v; ", r.Delivery, r.Waited) })
			if got != want {
				t.Errorf("with a poll after %v: got %q, want %q", wait, got, want)
			}
		})
	}
}
