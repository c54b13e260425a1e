package logs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"
)

// result is all that reading a file gives.
type result struct {
	layout   *Layout
	sides    map[string]string
	marked   string
	last     time.Duration
	warnings string
	err      error
}

func read(file string) result { return readFrom(file, strings.NewReader(file)) }

func readFrom(file string, in io.Reader) (got result) {
	got.layout = Detect([]byte(file[:min(len(file), SniffSize)]))
	if got.layout == nil {
		return got
	}
	sides := map[string][]byte{}
	r := got.layout.Open(in, "in", func(w string) { got.warnings += w + "\n" })
	for size := 0; size < 8<<20 && got.err == nil; {
		piece, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			size = 8 << 20
		case err != nil:
			got.err = err
		case piece.At < got.last || len(piece.Data) == 0:
			panic(fmt.Sprintf("the piece %v follows the time %v", piece, got.last))
		default:
			sides[piece.Side], got.last, size = append(sides[piece.Side], piece.Data...), piece.At, size+len(piece.Data)
			if piece.Marked {
				got.marked += string(piece.Data)
			}
		}
	}
	got.sides = map[string]string{}
	for side, data := range sides {
		got.sides[side] = string(data)
	}
	return got
}

func (r result) String() string {
	if r.layout == nil {
		return "raw bytes"
	}
	return fmt.Sprintf("%s: %.200q, %v, warnings %q, error %v", r.layout.Name, r.sides, r.last, r.warnings, r.err)
}

func load(t testing.TB, name string) string {
	t.Helper()
	file, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(file)
}

const ms, us = time.Millisecond, time.Microsecond

// samples are the logs of one conversation, in which the host sends host.bin and the panel AH7.
// Each has the labels of the host and the panel, and the time from its first to its last.
var samples = map[string]struct {
	host, panel string
	last        time.Duration
}{
	"docklight-ascii.txt":   {"RX", "TX", 2263 * ms},
	"docklight-hex.txt":     {"TX", "RX", 2263 * ms},
	"eltima-dump.txt":       {"Written", "Read", time.Second},
	"hhd-request.txt":       {"Request", "Answer", 1309 * ms},
	"paste-arrows.txt":      {">", "<", 0},
	"paste-time-lines.txt":  {"", "", time.Second},
	"paste-time-prefix.txt": {"TX", "RX", 1309 * ms},
	"portmon-hex.log":       {"write", "read", 0},
	"saleae-decimal.csv":    {"", "", 1308800 * us},
	"saleae-hex.csv":        {"", "", 1408800 * us},
	"saleae1-ascii.csv":     {"", "", 1308800 * us},
	"saleae1-search.csv":    {"Async Serial", "", 1308800 * us},
	"saleae2-ascii-hex.csv": {"", "", 1308800 * us},
	"saleae2-ascii.csv":     {"", "", 1308800 * us},
	"saleae2-table-hex.csv": {"Async 1", "Async 2", 1308800 * us},
	"saleae2-table-iso.csv": {"Async 2", "Async 1", 1308800 * us},
	"sigrok-all.txt":        {host: "uart-1"},
	"sigrok-ascii.txt":      {host: "uart-1"},
	"sigrok-data.txt":       {host: "uart-1"},
	"sigrok-samplenum.txt":  {host: "uart-1"},
	"socat-x-v.log":         {"<", ">", 502834 * us},
	"socat-x.log":           {">", "<", 505175 * us},
	"strace-write.log":      {host: "write"},
	"strace-xx.log":         {"write", "read", 506346 * us},
	"strace.log":            {"write", "read", 0},
	"tshark-follow-hex.txt": {"client", "server", 0},
	"tshark-follow-raw.txt": {"client", "server", 0},
	"tshark-x.txt":          {"127.0.0.1:30646", "127.0.0.1:30246", 0},

	"hexdump-c.txt": {}, "hexdump-canonical.txt": {}, "hexdump.txt": {}, "hxd.txt": {}, "minicom-hex.cap": {},
	"od-An-tu1.txt": {}, "od-c.txt": {}, "od-tx1c.txt": {}, "od.txt": {}, "paste-arduino.txt": {},
	"paste-basic.txt": {}, "paste-braces.txt": {}, "paste-decimal.txt": {}, "paste-index.txt": {},
	"paste-pascal.txt": {}, "powershell5.txt": {}, "powershell7.txt": {}, "putty.log": {},
	"python-list.txt": {}, "python-repr.txt": {}, "tio-timestamp.log": {},
}

var refusedSamples = map[string]string{
	"socat-v.log":              "ESC and others are lost: log again with socat -x",
	"portmon-ascii.log":        "in:5: this log has a dot in place of each control code",
	"saleae2-table-ascii.csv":  "ESC and others are lost: set the analyser's radix to hexadecimal",
	"strace-cut.log":           "in:2: strace cut these bytes short",
	"od-An-x.txt":              "words, whose bytes may be swapped",
	"paste-two-digits.txt":     "may be decimal or hex",
	"paste-arduino-joined.txt": "leading zeros seem to be missing",
}

// savedForms returns a text as editors and Windows save it.
func savedForms(text string) map[string]string {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	utf16 := []byte{0xFF, 0xFE}
	for _, c := range crlf {
		utf16 = append(utf16, byte(c), byte(c>>8))
	}
	return map[string]string{
		"LF": text, "CRLF": crlf, "BOM": "\uFEFF" + text, "UTF-16": string(utf16),
		"no last line end": strings.TrimRight(text, "\n"), "blank lines": "\n\n" + text + "\n\n",
		"title":  "Pump station, second try\n\n" + text,
		"indent": "    " + strings.ReplaceAll(text, "\n", "\n    "),
	}
}

func TestSamples(t *testing.T) {
	for name, sample := range samples {
		want := map[string]string{sample.host: load(t, "host.bin")}
		if sample.panel != "" {
			want[sample.panel] = "AH7"
		}
		forms := map[string]string{}
		file := load(t, name)
		if !hasControls(file) {
			forms = savedForms(file)
		}
		forms["as it is"] = file
		for form, text := range forms {
			got := readFrom(text, iotest.OneByteReader(strings.NewReader(text)))
			if !maps.Equal(got.sides, want) || got.last != sample.last || got.err != nil {
				t.Errorf("%s, %s: got %v", name, form, got)
			}
			warns := form == "title" || name == "paste-index.txt" || name == "saleae-hex.csv"
			if warns != (got.warnings != "") {
				t.Errorf("%s, %s: the warnings are %q", name, form, got.warnings)
			}
		}
	}
}

func TestRefusedSamples(t *testing.T) {
	for name, want := range refusedSamples {
		if got := read(load(t, name)); got.err == nil || !strings.Contains(got.err.Error(), want) {
			t.Errorf("%s: got %v; want %q", name, got, want)
		}
	}
}

func TestAPromptAfterPastedBytesIsNamed(t *testing.T) {
	for _, name := range []string{"minicom-hex.cap", "paste-arrows.txt", "paste-decimal.txt", "python-repr.txt"} {
		text := strings.TrimSpace(load(t, name)) + "\nuser@pc:~$\n"
		place := fmt.Sprintf("in:%d:", strings.Count(text, "\n"))
		if got := read(text); got.err == nil || !strings.HasPrefix(got.err.Error(), place) {
			t.Errorf("%s: got %v; want an error at %s", name, got, place)
		}
	}
}

func TestCompressedFilesAreRefused(t *testing.T) {
	for _, start := range []string{"PK\x03\x04\x14\x00", "\x1F\x8B\x08\x00"} {
		if got := read(start); got.err == nil || !strings.Contains(got.err.Error(), "compressed") {
			t.Errorf("%q: got %v", start, got)
		}
	}
}

func TestEverySampleIsTested(t *testing.T) {
	files, _ := os.ReadDir("testdata")
	for _, f := range files {
		_, isRead := samples[f.Name()]
		isRaw := slices.Contains([]string{"host.bin", "minicom.cap", ".gitattributes"}, f.Name())
		switch {
		case f.IsDir():
		case isRaw && Detect([]byte(load(t, f.Name()))) != nil:
			t.Errorf("%s is taken for a log", f.Name())
		case !isRaw && !isRead && refusedSamples[f.Name()] == "":
			t.Errorf("%s has no test", f.Name())
		}
	}
}

func TestAFailedReadIsReported(t *testing.T) {
	broken := errors.New("unplugged")
	for name := range samples {
		file := load(t, name)
		in := io.MultiReader(bytes.NewReader([]byte(file[:len(file)/2])), iotest.ErrReader(broken))
		if got := readFrom(file, in); !errors.Is(got.err, broken) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestGuessKnowsEachLongLog(t *testing.T) {
	for name := range samples {
		file := []byte(load(t, name))
		long := bytes.Repeat(file, 2*guessSize/len(file)+1)
		if got := Guess(long); (got == nil || got.Unsure) && Detect(long) != nil {
			t.Errorf("%s is taken for raw bytes", name)
		}
	}
}

// A trace of a running host, as from strace -p, may begin with pages of waiting.
func TestGuessKnowsALogWhoseTrafficComesLate(t *testing.T) {
	const waiting = "pselect6(4, [3], NULL, NULL, {tv_sec=0, tv_nsec=500000}, NULL) = 0 (Timeout)\n"
	trace := strings.Repeat(waiting, 2*guessSize/len(waiting)) + `write(3, "\33@Hello", 7) = 7` + "\n"
	if got := Guess([]byte(trace)); got == nil || got.Name != "a trace of strace" {
		t.Errorf("got %+v", got)
	}
}
