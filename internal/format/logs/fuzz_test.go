package logs

import (
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

// checkSplit checks that a file reads the same however it arrives, and that an error names it.
func checkSplit(t *testing.T, file string) {
	t.Helper()
	whole, split := read(file), readFrom(file, iotest.OneByteReader(strings.NewReader(file)))
	if whole.err != nil && (!strings.HasPrefix(whole.err.Error(), "in:") || hasControls(whole.err.Error())) {
		t.Errorf("%q: the error %q lacks its place, or is not printable", file, whole.err)
	}
	same := maps.Equal(whole.sides, split.sides) && whole.String() == split.String()
	if !same && len(whole.sides[""]) < 1<<20 { // a longer result is not read to its end
		t.Errorf("%q:\nwhole: %v\nsplit: %v", file, whole, split)
	}
}

func FuzzLogs(f *testing.F) {
	for name := range samples {
		f.Add(load(f, name))
	}
	f.Fuzz(checkSplit)
}

func TestDamagedLogsReadTheSameHoweverTheyAreSplit(t *testing.T) {
	const damage = "0a9:*\\,\"'<>[]( \t\n\n\x00\xc2"
	for name := range samples {
		random := rand.New(rand.NewPCG(1, 1))
		for range 20 {
			file := []byte(load(t, name))
			for range 1 + random.IntN(3) {
				file[random.IntN(len(file))] = damage[random.IntN(len(damage))]
			}
			checkSplit(t, string(file[:len(file)-random.IntN(len(file))/2]))
		}
	}
}

func BenchmarkDetect(b *testing.B) {
	for name, line := range map[string]string{
		"commands": "\x1b@Total 12.50\r\n", "text": "Total 12.50\r\n", "numbers": "1\n", "hex": "1B 40 41 42 43 44\n",
	} {
		b.Run(name, func(b *testing.B) {
			start := []byte(strings.Repeat(line, SniffSize))[:SniffSize]
			for b.Loop() {
				Detect(start)
			}
		})
	}
}
