package mqtt

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

func TestLongNamesStayValidAndApart(t *testing.T) {
	station := strings.Repeat("ü", 63)
	a, b := listedName(station, "1"), listedName(station, "2")
	if a == b || panel.CheckName(a) != nil {
		t.Errorf("got %q and %q", a, b)
	}
}
