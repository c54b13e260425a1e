package detect_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/wire"
)

// streamSize is the length of a generated stream, from which captures are cut.
const streamSize = 4096

// stream is traffic, and the family or the foreign protocol that it is.
type stream struct {
	truth string
	data  []byte
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

func repeat(truth string, part func() string) stream {
	s := stream{truth: truth}
	for len(s.data) < streamSize {
		s.data = append(s.data, part()...)
	}
	return s
}

func row(r *rand.Rand) string {
	label := pick(r, "Coffee", "TOTAL", "Change due", "Oil temp", "Pump 2", "ALARM low air", "Batch", "Speed rpm")
	return fmt.Sprintf("%-13s%4d.%02d", label, r.IntN(1000), r.IntN(100))
}

// tableStreams use every command of each table.
func tableStreams(_ *testing.T, r *rand.Rand) (streams []stream) {
	seen := map[*wire.Table]bool{}
	for _, m := range catalog.Models() {
		for _, table := range m.Tables {
			if !seen[table] {
				streams = append(streams, stream{m.Family, sample.New(table, r).Valid(streamSize / 4)})
			}
			seen[table] = true
		}
	}
	return streams
}

// screenStreams are hosts that use two or three commands, spelled as in the manuals.
func screenStreams(_ *testing.T, r *rand.Rand) []stream {
	value := func() string { return row(r)[13:] }
	return []stream{
		repeat("kube", func() string { return "\x0c" + row(r) + "\x1f$\x01\x02" + row(r) }),
		repeat("kube", func() string { return "\x1b@" + row(r) + "\r\n" + row(r) }),
		repeat("kube", func() string { return "\x1bQA" + row(r) + "\r\x1bQB" + row(r) + "\r" }),
		repeat("kube", func() string { return "\x0b\x18" + row(r)[1:] + "\n\x18" + row(r)[1:] }),
		repeat("qterm", func() string { return "\x1bE" + row(r) + "\x1bIB@" + row(r) }),
		repeat("qterm", func() string { return fmt.Sprintf("\x1bI%cM%s\x1bK", '@'+r.IntN(4), value()) }),
		repeat("qtp", func() string { return fmt.Sprintf("\x1bY%c %s\x1bK", ' '+r.IntN(4), row(r)) }),
		repeat("qtp", func() string { return "\x01" + row(r)[1:] + "\x1d" + row(r)[1:] }),
		repeat("apt", func() string { return fmt.Sprintf("\x10-%c%s", ' '+r.IntN(4), value()) }),
		repeat("apt", func() string { return "\x0c" + row(r) + "\x10 \"" + row(r) + "\x1bS" }),
	}
}

// tappedCable keeps what a driver sends.
type tappedCable struct {
	*faceplatetest.Panel
	mu   sync.Mutex
	sent []byte
}

func (c *tappedCable) Write(p []byte) (int, error) {
	c.mu.Lock()
	c.sent = append(c.sent, p...)
	c.mu.Unlock()
	return c.Panel.Write(p)
}

// driven returns what a driver sends to a set-up such as "qterm4 mode=multidrop".
func driven(t *testing.T, r *rand.Rand, setUp string) (s stream) {
	synctest.Test(t, func(t *testing.T) {
		words := strings.Fields(setUp)
		cable := &tappedCable{Panel: faceplatetest.New(t, words[0], words[1:]...)}
		defer cable.Close()
		p, err := host.NewBusOn(cable, host.Options{}).Open(t.Context(), words[0], words[1:]...)
		must(t, err)
		rows, cols := p.Size()
		for range 100 {
			must(t, p.WriteAt(t.Context(), r.IntN(rows), 20*r.IntN(cols/20), row(r)))
		}
		must(t, p.Close())
		m, err := catalog.Find(words[0])
		must(t, err)
		s = stream{m.Family, cable.sent}
	})
	return s
}

var setUps = []string{
	"kube", "kube emulation=cd5220", "qterm2", "qterm4 mode=multidrop address=12",
	"qtp-c4", "qtp-c24 mode=master-slave address=0x85", "apt1000g",
	"ba63", "pole emulation=logic", "pole emulation=aedex", "pole emulation=dsp800",
}

func driverStreams(t *testing.T, r *rand.Rand) (streams []stream) {
	for _, setUp := range setUps {
		streams = append(streams, driven(t, r, setUp))
	}
	return streams
}

// caseStreams are all that each family's .panel cases send, deliberate faults included.
func caseStreams(t *testing.T, _ *rand.Rand) (streams []stream) {
	for _, family := range []string{"kube", "qterm", "qtp", "apt"} {
		s := stream{truth: family}
		paths, err := filepath.Glob("../../../device/" + family + "/testdata/*.panel")
		must(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			must(t, err)
			for line := range strings.Lines(string(text)) {
				if notation, ok := strings.CutPrefix(line, "send "); ok {
					notation, _, _ = strings.Cut(notation, " # ")
					chunks, _ := wire.ParseNotation(notation) // a line cut inside its text is left out
					for _, c := range chunks {
						s.data = append(s.data, c.Data...)
					}
				}
			}
		}
		streams = append(streams, s)
	}
	return streams
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
