package host_test

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
)

func TestANumberIsShownWholeOrRefused(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var sent bytes.Buffer
		panel := faceplatetest.New(t, "led8")
		bus := host.NewBusOn(struct {
			io.Reader
			io.Writer
			io.Closer
		}{panel, io.MultiWriter(&sent, panel), panel}, host.Options{})
		defer bus.Close()
		p, err := bus.Open(t.Context(), "led8")
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range []string{"12.50", "125.0", "  -123456.7 ", ".5", "1.2.3.4.5.6.7.8."} {
			err := p.Show(t.Context(), text)
			if err != nil || !strings.HasSuffix(sent.String(), "\x1bQA"+strings.TrimSpace(text)+"\r") {
				t.Errorf("%q: %v; sent %q", text, err, &sent)
			}
		}
		for text, cause := range map[string]string{"1234567.89": "needs 9 digits", "12,50": "','", "1 2": "' '"} {
			err := p.Show(t.Context(), text)
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q: got %v, want %q", text, err, cause)
			}
		}
		panel.NoWarnings()
	})
}
