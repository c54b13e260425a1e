//go:build e2e

package e2e

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
)

// dumpWith returns what a real dump tool prints for data.
func dumpWith(t *testing.T, tool string, data []byte) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "capture.bin")
	must(t, os.WriteFile(path, data, 0o600))
	words := append(strings.Fields(tool), path)
	text, err := exec.Command(words[0], words[1:]...).Output()
	if err != nil {
		t.Fatalf("%s: %v (did you run `source .ci/tools`?)", tool, err)
	}
	return text
}

// awkwardBytes has noise, runs that become *, and text that looks like a dump.
func awkwardBytes(random *rand.Rand, size int) (data []byte) {
	for len(data) < size {
		alphabet := []string{"", "12ab ", "|><#*: 0", "\x00", "\x00", " "}[random.IntN(6)]
		for range 1 + random.IntN(100) {
			b := byte(random.Uint32())
			if alphabet != "" {
				b = alphabet[int(b)%len(alphabet)]
			}
			data = append(data, b)
		}
	}
	return data[:size]
}

func TestHexReadsTheRealTools(t *testing.T) {
	for tool, skipped := range map[string]int{
		"xxd": 0, "xxd -g1": 0, "xxd -g4": 0, "xxd -g0": 0, "xxd -c5": 0, "xxd -g1 -c8": 0, "xxd -c256": 0, "xxd -u": 0,
		"xxd -p": 0, "xxd -a": 0, "xxd -i": 0, "xxd -d": 0, "xxd -s 21": 21,
		"hexdump -C": 0, "hexdump -Cv": 0, "hexdump -C -s 21": 21,
		"od -Ax -tx1": 0, "od -Ax -tx1z": 0, "od -Ax -tx1 -v": 0, "od -Ax -tx1 -w4": 0, "od -Ax -tx1 -j21": 21,
		"od -tx1 -v": 0, "od -Ad -tx1 -v": 0, "od -An -tx1 -v": 0,
	} {
		t.Run(tool, func(t *testing.T) {
			random := rand.New(rand.NewPCG(7, 7))
			for _, size := range []int{
				1, 2, 3, 4, 7, 8, 9, 11, 15, 16, 17, 31, 32, 33, 48, 64, 65, 255, 256, 1000, 70000,
			} {
				for _, data := range [][]byte{awkwardBytes(random, skipped+size), make([]byte, skipped+size)} {
					text := dumpWith(t, tool, data)
					got, err := io.ReadAll(hexdump.NewReader(bytes.NewReader(text), "dump"))
					if err != nil || !bytes.Equal(got, data[skipped:]) {
						t.Fatalf("%d bytes: got %d, %v, from\n%.600s", size, len(got), err, text)
					}
				}
			}
		})
	}
}

func TestHexRefusesWordDumps(t *testing.T) {
	const message = "\x1b@Total 12.50\r\nThank you, come again"
	for _, tool := range []string{
		"hexdump", "hexdump -x", "od -x", "od -Ax -tx2", "od -Ax -tx4z", "xxd -e", "xxd -e -g2", "xxd -e -g8",
	} {
		for size := 2; size <= len(message); size += 3 {
			text := dumpWith(t, tool, []byte(message[:size]))
			got, err := io.ReadAll(hexdump.NewReader(bytes.NewReader(text), "dump"))
			if len(got) > 0 || err == nil || !strings.Contains(err.Error(), "little-endian") {
				t.Errorf("%s: got %q, %v, from\n%s", tool, got, err, text)
			}
		}
	}
}

func TestHexDecodesAsTheRawCaptureDoes(t *testing.T) {
	decodeKube := func(input []byte, args ...string) string {
		cmd := exec.Command(binary, append([]string{"decode", "kube"}, args...)...)
		cmd.Stdin = bytes.NewReader(input)
		out, err := cmd.Output()
		must(t, err)
		return string(out)
	}
	capture := []byte("\x1b@\x1f$\x05\x02Hello\x0c")
	want := decodeKube(capture)
	if !strings.Contains(want, "Hello") {
		t.Fatalf("the raw capture decodes as\n%s", want)
	}
	for _, tool := range []string{"xxd", "xxd -p", "xxd -i", "hexdump -C", "od -Ax -tx1"} {
		text := dumpWith(t, tool, capture)
		if got := decodeKube(text, "--input", "hex"); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", tool, got, want)
		}
		if !hexdump.LooksLike(text) {
			t.Errorf("%s would get no hint as raw input", tool)
		}
	}
}
