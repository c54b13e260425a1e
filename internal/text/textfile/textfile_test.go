package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

const bom = "\uFEFF"

func as16(order binary.AppendByteOrder, text string) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func as32(order binary.AppendByteOrder, text string) (data []byte) {
	for _, r := range text {
		data = order.AppendUint32(data, uint32(r))
	}
	return data
}

func encodings(text string) map[string][]byte {
	return map[string][]byte{
		"UTF-8":         []byte(text),
		"UTF-8 mark":    []byte(bom + text),
		"UTF-16LE":      as16(binary.LittleEndian, text),
		"UTF-16BE":      as16(binary.BigEndian, text),
		"UTF-16LE mark": as16(binary.LittleEndian, bom+text),
		"UTF-16BE mark": as16(binary.BigEndian, bom+text),
		"UTF-32LE mark": as32(binary.LittleEndian, bom+text),
		"UTF-32BE mark": as32(binary.BigEndian, bom+text),
	}
}

func save(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "saved.txt")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func expect(t *testing.T, name string, r io.Reader, want string) {
	t.Helper()
	if got, err := io.ReadAll(NewReader(r)); err != nil || string(got) != want {
		t.Fatalf("%s: got %q, %v; want %q", name, got, err, want)
	}
}

func TestEveryEncodingLineEndAndSplit(t *testing.T) {
	const want = "Café\n\n上 Ж 😀\nend\n"
	for _, end := range []string{"\n", "\r\n", "\r"} {
		for _, tail := range []string{"", "\x1A"} {
			for name, data := range encodings(strings.ReplaceAll(want, "\n", end) + tail) {
				if got, err := Read(save(t, data), 1<<10); err != nil || got != want {
					t.Errorf("%s: Read gives %q, %v", name, got, err)
				}
				expect(t, name, iotest.OneByteReader(bytes.NewReader(data)), want)
				expect(t, name, iotest.DataErrReader(bytes.NewReader(data)), want)
				for cut := range data {
					expect(t, name, io.MultiReader(bytes.NewReader(data[:cut]), bytes.NewReader(data[cut:])), want)
				}
			}
		}
	}
}

func TestReadKnowsAnyScriptAndLength(t *testing.T) {
	for _, want := range []string{"", "a", "Насос 1 стоп\nДверь\n", "ポンプ 1\n停止\n", strings.Repeat("é😀\n", 5000)} {
		for name, data := range encodings(want) {
			if got, err := Read(save(t, data), 1<<20); err != nil || got != want {
				t.Errorf("%s: got %.40q, %v; want %.40q", name, got, err, want)
			}
		}
	}
}

func TestOtherBytesPassThrough(t *testing.T) {
	for _, text := range []string{"caf\x82\n", "\xFF", "\xEF\xBB", "a\x1Ab", "one\x00stray zero"} {
		expect(t, "stream", strings.NewReader(text), text)
		if got, err := Read(save(t, []byte(text)), 1<<10); err != nil || got != text {
			t.Errorf("got %q, %v; want %q", got, err, text)
		}
	}
}

func TestAnyBytesGiveTheSameTextForAnySplit(t *testing.T) {
	const alphabet = "\x00\x00\r\n\x1A\xFF\xFE\xEF\xBB\xBF\xD8\xDCa\x04"
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		data := make([]byte, random.IntN(16))
		for i := range data {
			data[i] = alphabet[random.IntN(len(alphabet))]
		}
		whole, err := io.ReadAll(NewReader(bytes.NewReader(data)))
		if err != nil {
			t.Fatalf("%q: %v", data, err)
		}
		expect(t, string(data), iotest.OneByteReader(bytes.NewReader(data)), string(whole))
	}
}

func TestReaderGivesWhatCameBeforeAnError(t *testing.T) {
	broken := errors.New("broken")
	got, err := io.ReadAll(NewReader(io.MultiReader(strings.NewReader("1B\r"), iotest.ErrReader(broken))))
	if string(got) != "1B\n" || !errors.Is(err, broken) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestReadRefuses(t *testing.T) {
	for limit, words := range map[int64]string{10: "10 bytes", 2 << 10: "2 KB", 1 << 20: "1 MB"} {
		path := save(t, bytes.Repeat([]byte("a"), int(limit)+1))
		if _, err := Read(path, limit); err == nil || err.Error() != path+" is larger than the limit of "+words {
			t.Errorf("past %s: %v", words, err)
		}
		if _, err := Read(path, limit+1); err != nil {
			t.Errorf("at the limit: %v", err)
		}
	}
	dir := t.TempDir()
	if _, err := Read(dir, 1); err == nil || err.Error() != dir+" is a folder, not a file" {
		t.Errorf("a folder: %v", err)
	}
	if _, err := Read(filepath.Join(dir, "absent"), 1); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("no file: %v", err)
	}
}

func TestInvalidColumn(t *testing.T) {
	for line, want := range map[string]int{"": 0, "é\uFFFD": 0, "\x82": 1, "éé\x82": 3, "a\xC3": 2} {
		if got := InvalidColumn(line); got != want {
			t.Errorf("%q: got %d, want %d", line, got, want)
		}
	}
}
