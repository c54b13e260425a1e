package recording

import (
	"bytes"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

// A recording is refused with its name, or plays on its device and reads back
// from what is written for it.
func FuzzRecording(f *testing.F) {
	data, err := os.ReadFile("testdata/version1.jsonl")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(data)
	for _, model := range []string{"kube", "qtp-c4", "apt1000g"} {
		f.Add([]byte(`{"faceplate":"recording","version":1,"model":"` + model +
			`","settings":["timing=real"],"tapped":true}
{"t":1,"kind":"host","bytes":"@0x80 ESC \"@\""}
{"t":0.5,"kind":"aux-in","bytes":"0"}
{"t":2,"kind":"power","on":true}
{"t":3,"kind":"en`))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := NewReader(bytes.NewReader(data), "f", func(string) {})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f") {
				t.Errorf("%q lacks its place", err)
			}
			return
		}
		written := playAndWrite(t, r)
		again, err := NewReader(bytes.NewReader(written), "f", func(string) {})
		must(t, err)
		if rewritten := playAndWrite(t, again); !bytes.Equal(written, rewritten) {
			t.Errorf("%s\nreads back as\n%s", written, rewritten)
		}
	})
}

func playAndWrite(t *testing.T, r *Reader) []byte {
	t.Helper()
	config, memory, err := r.Header.Configure()
	must(t, err)
	d, err := device.New(config, device.Wiring{Memory: memory})
	must(t, err)
	var written bytes.Buffer
	r.Header.Started = time.Time{} // only a real clock's is ever written
	appendLine(&written, r.Header.line())
	// A day of key repeats is slow by right.
	for e, err := r.Next(); err == nil && e.At < 5*time.Minute; e, err = r.Next() {
		if e.At < d.Now() {
			t.Errorf("the time runs back from %v to %v", d.Now(), e.At)
		}
		must(t, e.Apply(d))
		appendLine(&written, e.line())
	}
	return written.Bytes()
}
