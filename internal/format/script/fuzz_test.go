package script

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
)

// A script gives the same results with CR LF, and each failure has its place
// and nothing that a terminal would execute.
func FuzzScript(f *testing.F) {
	files, _ := filepath.Glob("../../../device/*/testdata/*.panel") // the pattern is well formed
	for _, file := range append(files, "../../../examples/timing.panel") {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		cases := strings.Split(string(text), "\ndevice ")
		f.Add("device " + cases[len(cases)-1])
	}
	runner := Runner{Models: modelsWithoutFiles()}
	f.Fuzz(func(t *testing.T, text string) {
		if waitsLong(text) {
			t.Skip()
		}
		results := slices.Collect(runner.RunText("f", text))
		if len(results) == 0 {
			t.Error("no result")
		}
		for _, r := range results {
			if r.Failure != "" && !strings.HasPrefix(r.Failure, "f:") {
				t.Errorf("%q lacks its place", r.Failure)
			}
			if strings.ContainsFunc(r.Failure, func(r rune) bool { return unicode.IsControl(r) && r != '\n' }) {
				t.Errorf("%q holds a control character", r.Failure)
			}
		}
		again := slices.Collect(runner.RunText("f", strings.ReplaceAll(text, "\n", "\r\n")))
		if !slices.Equal(results, again) {
			t.Errorf("got %+v, and with CR LF %+v", results, again)
		}
	})
}

func modelsWithoutFiles() (models []*device.Model) {
	for _, original := range catalog.Models() {
		m := *original
		m.Settings = slices.DeleteFunc(slices.Clone(m.Settings), func(s device.Setting) bool { return s.Load != nil })
		models = append(models, &m)
	}
	return models
}

// waitsLong finds the scripts that are slow by right, as with a day of key repeats.
func waitsLong(text string) bool {
	var total time.Duration
	for raw := range strings.Lines(text) {
		if l := newLine(0, raw); strings.EqualFold(l.verb, "wait") {
			d, _ := time.ParseDuration(strings.ToLower(l.word() + l.word()))
			total += min(max(d, 0), MaxWait)
		}
	}
	return total > 5*time.Minute
}
