package recording

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/wire"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type contents struct {
	header   Header
	events   []Event
	warnings []string
}

func read(data []byte) (c contents, err error) {
	r, err := NewReader(bytes.NewReader(data), "rec", func(text string) { c.warnings = append(c.warnings, text) })
	if err != nil {
		return c, err
	}
	for c.header = r.Header; ; {
		e, err := r.Next()
		if errors.Is(err, io.EOF) {
			return c, nil
		}
		if err != nil {
			return c, err
		}
		c.events = append(c.events, e)
	}
}

// The sample is a promise: never change it.
func version1(t *testing.T) ([]byte, contents) {
	t.Helper()
	data, err := os.ReadFile("testdata/version1.jsonl")
	must(t, err)
	c, err := read(data)
	must(t, err)
	return data, c
}

func TestVersion1PlaysAsItWasRecorded(t *testing.T) {
	_, c := version1(t)
	config, memory, err := c.header.Configure()
	must(t, err)
	var sent, recorded []byte
	collect := func(p []byte) { sent = append(sent, p...) }
	d, err := device.New(config, device.Wiring{Memory: memory, Send: collect, SendAux: collect})
	must(t, err)
	for _, e := range c.events {
		must(t, e.Apply(d))
		if e.Kind == FromPanel || e.Kind == ToAux {
			recorded = append(recorded, e.Chunks[0].Data...)
		}
	}
	if string(sent) != string(recorded) || d.Port().Baud != 4800 || d.Now() != 7*time.Second ||
		!strings.HasPrefix(d.Snapshot().Rows[0], "Contrast") {
		t.Errorf("sent %q, want %q; at %v and %v it shows\n%v", sent, recorded, d.Now(), d.Port(), d.Snapshot())
	}
	if c.events[2].At != time.Second+1 || !c.events[7].Chunks[1].Marked || len(c.warnings) != 1 {
		t.Errorf("read %+v", c)
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	_, want := version1(t)
	path := filepath.Join(t.TempDir(), "rec")
	r, err := Create(path, false, want.header, func(text string) { t.Error(text) })
	must(t, err)
	r.Begin()
	for _, e := range want.events[:len(want.events)-1] {
		r.Add(e)
	}
	must(t, r.Close(7*time.Second))
	data, err := os.ReadFile(path)
	must(t, err)
	if got, err := read(data); err != nil || !reflect.DeepEqual(got, want) || !LooksLike(data[:64]) {
		t.Errorf("%v:\n%s", err, data)
	}
}

func TestARecordingCutAnywhereReadsUpToItsLastWholeLine(t *testing.T) {
	data, whole := version1(t)
	for cut := bytes.IndexByte(data, '\n'); cut < len(data)-1; cut++ {
		for _, tail := range []string{"", "\x00\x00\x00"} {
			got, err := read(append(data[:cut:cut], tail...))
			lines := bytes.Count(data[:cut+1], []byte("\n")) - 1
			if err != nil || len(got.events) != lines ||
				lines > 0 && !reflect.DeepEqual(got.events, whole.events[:lines]) ||
				!strings.Contains(strings.Join(got.warnings, ""), "cut off") {
				t.Fatalf("cut at %d: %d events, %q, %v; want %d", cut, len(got.events), got.warnings, err, lines)
			}
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	const header, end = `{"faceplate":"recording","version":1,"model":"qterm2"}` + "\n", "\n" + `{"t":9,"kind":"end"}`
	for text, want := range map[string]string{
		"hello": "rec is no recording",
		strings.Replace(header, "}", `,"settings":[" QDATA =x"]}`, 1): "rec:1: a recording cannot name a file",
		`{"faceplate":"recording","version":2,"model":7}`:             "rec:1: the recording has version 2",
		`{"faceplate":"recording","version":1,"model":"tty33"}`:       "rec:1: unknown model",
		`{"faceplate":"recording","vers`:                              "rec:1: the recording's header is cut off",
		header + `{"t":1,"kind":"ho` + end:                            "rec:2: the line is damaged",
		header + `{"t":-1,"kind":"end"}`:                              `rec:2: "t" must`,
		header + "\n" + `{"t":1,"kind":"host","bytes":"ESC x"}`:       `rec:3: "bytes", column 5`,
		header + `{"t":1,"kind":"key","key":"F1","down":true}` + end:  "rec:2: unknown qterm2 key",
		header + `{"t":1,"kind":"smoke"}`:                             `rec:2: "smoke" is no kind`,
	} {
		if _, err := read([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestAFileIsReplacedOnlyWhenAskedAndBegun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rec")
	create := func(overwrite bool) (*Recorder, error) { return Create(path, overwrite, Header{Model: "kube"}, nil) }
	r, err := create(false)
	must(t, err)
	must(t, r.Close(0))
	if _, err := os.Stat(path); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a recording that never began is there: %v", err)
	}
	old := strings.Repeat("old ", 100)
	must(t, os.WriteFile(path, []byte(old), 0o600))
	if _, err := create(false); !errors.Is(err, os.ErrExist) {
		t.Errorf("got %v", err)
	}
	for _, begins := range []bool{false, true} {
		r, err = create(true)
		must(t, err)
		if begins {
			r.Begin()
		}
		must(t, r.Close(0))
		if data, _ := os.ReadFile(path); strings.Contains(string(data), "old") == begins {
			t.Errorf("begun is %v, and the file holds %q", begins, data)
		}
	}
}

// disk takes nothing until it is opened, and then fails if it is full.
type disk struct {
	await.Buffer
	open chan struct{}
	full bool
}

func (d *disk) Close() error { return nil }

func (d *disk) Write(p []byte) (int, error) {
	<-d.open
	if d.full {
		return 0, syscall.ENOSPC
	}
	return d.Buffer.Write(p)
}

func TestABadDiskNeverHoldsThePanelUp(t *testing.T) {
	event := Event{Kind: FromHost, Chunks: []wire.Chunk{{Data: bytes.Repeat([]byte("x"), 1<<20)}}}
	for _, full := range []bool{false, true} {
		var log await.Buffer
		d := &disk{open: make(chan struct{}), full: full}
		r := newRecorder(d, "rec", Header{Model: "kube"}, func(text string) { _, _ = io.WriteString(&log, text) })
		for range 2 * MaxBacklog >> 20 {
			r.Add(event)
		}
		r.Begin()
		close(d.open)
		err := r.Close(0)
		log.Contains(t, "events are missing")
		if full {
			log.Contains(t, "the panel goes on")
		}
		if errors.Is(err, syscall.ENOSPC) != full || strings.Contains(d.String(), `"gap"`) == full ||
			len(d.String()) > MaxBacklog+2<<20 {
			t.Errorf("full is %v: %v, with %d bytes", full, err, len(d.String()))
		}
	}
}
