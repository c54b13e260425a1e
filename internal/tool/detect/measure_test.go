package detect_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The weights were tuned on seed 1.
var seed = flag.Uint64("seed", 2026, "the seed of TestAccuracy's streams")

// TestAccuracy prints the second table of accuracy in docs/reference/captures.md.
func TestAccuracy(t *testing.T) {
	const cuts = 300
	sizes := []int{32, 100, 300}
	table := "\n| Stream | 32 bytes | 100 bytes | 300 bytes |\n|---|---|---|---|\n"
	for _, kind := range []struct {
		name       string
		streams    streams
		leastRight int // of the longest cuts, in percent
	}{
		{"Every command of a table", tableStreams, 90},
		{"Screens of two or three commands", screenStreams, 85}, // one of the ten has only VT, CAN and LF
		{"The host drivers", driverStreams, 95},
		{"The `.panel` cases, with their deliberate faults", caseStreams, 60},
		{"Plain text", generated("plain-text", func(r *rand.Rand) string { return row(r) + "\r\n" }), 95},
		{"Modbus RTU", generated("Modbus RTU", modbusRTU), 95},
		{"Modbus ASCII", generated("Modbus ASCII", modbusASCII), 95},
		{"NMEA", generated("NMEA 0183", nmea), 95},
		{"ANSI", generated(ansiName, ansi), 95},
		{"ESC/POS receipts", generated("ESC/POS for a receipt printer", receipt), 95},
		{"STX/ETX polling", generated("unknown", framed), 90},
		{"Random bytes", generated("noise", func(r *rand.Rand) string { return string(randomBytes(r, 64)) }), 95},
		{"Screens read at ¼, ½, 2 and 4 times their baud rate", wrongRates, 80},
		{"Screens in 7e1 or 7o1, read as 8n1", wrongFormats, 95},
	} {
		r := rand.New(rand.NewPCG(*seed, 0))
		all := kind.streams(t, r)
		table += "| " + kind.name
		for _, size := range sizes {
			var right, wrong int
			for i := range cuts {
				s := all[i%len(all)]
				from := r.IntN(len(s.data) - size)
				result := detectAll(s.data[from : from+size])
				switch {
				case verdict(&result) == s.truth, s.truth == ansiName && takesANSI(result.Guess):
					right++
				case result.Guess != nil:
					wrong++
				}
			}
			table += fmt.Sprintf(" | %d / %d / %d", right, cuts-right-wrong, wrong)
			if wrong*100 > 3*cuts || size == sizes[len(sizes)-1] && right*100 < kind.leastRight*cuts {
				t.Errorf("%s, %d bytes: %d right and %d wrong of %d", kind.name, size, right, wrong, cuts)
			}
		}
		table += " |\n"
	}
	t.Log("right / unsure / wrong" + strings.TrimRight(table, "\n"))
}

func TestTheTrialAcceptsWhatIsMeantForThePanel(t *testing.T) {
	const cuts, size = 30, 300
	r := rand.New(rand.NewPCG(*seed, 0))
	for _, s := range slices.Concat(screenStreams(t, r), driverStreams(t, r)) {
		for range cuts {
			piece := s.data[r.IntN(len(s.data)-size):][:size]
			result := detectAll(piece)
			if verdict(&result) == string(detect.Garbled) {
				t.Fatalf("%q:\n%s", piece, &result)
			}
		}
	}
}

const ansiName = "ANSI/VT100"

// takesANSI reports whether a model is named that has ANSI's command to place the cursor.
func takesANSI(g *detect.Guess) bool {
	if g == nil {
		return false
	}
	m, err := catalog.Find(g.Model)
	return err == nil && slices.ContainsFunc(m.Tables, func(table *wire.Table) bool {
		return slices.ContainsFunc(table.Commands, func(c *wire.Command) bool {
			return c.Prefix == wire.CSI && c.Final == "H" && len(c.Numbers) == 2
		})
	})
}

// verdict is the family, the foreign protocol, or the reason why no panel is named.
func verdict(r *detect.Result) string {
	switch {
	case r.Guess != nil:
		return r.Ranking[0].Family
	case r.Inconclusive.Reason == detect.Foreign:
		return r.Inconclusive.Protocol
	}
	return string(r.Inconclusive.Reason)
}

func BenchmarkDetector(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 0))
	captures := map[string][]byte{"screens": screenStreams(nil, r)[0].data, "noise": randomBytes(r, 1<<20)}
	for name, data := range captures {
		b.Run(name, func(b *testing.B) {
			d := detect.New()
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				d.Add(plain(data))
			}
		})
	}
}
