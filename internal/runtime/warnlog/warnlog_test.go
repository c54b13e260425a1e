package warnlog

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/kube"
	"github.com/faceplate-hmi/faceplate/wire"
)

type lines []string

func (l *lines) add(text string) { *l = append(*l, text) }

func (l *lines) expect(t *testing.T, want ...string) {
	t.Helper()
	if !slices.Equal(*l, want) {
		t.Errorf("got %q, want %q", *l, want)
	}
	*l = nil
}

func numbered(kind device.WarningKind, n int) device.Warning {
	return device.Warning{Offset: int64(n), Kind: kind, Text: fmt.Sprint("w", n)}
}

func TestAFloodIsSummarisedByKind(t *testing.T) {
	var logged lines
	log := New(logged.add)
	for n := range 1000 {
		log.Add(numbered(device.Overflow, n))
	}
	log.Add(numbered(device.Lost, 7))
	logged.expect(t, "offset 0: w0", "offset 1: w1", "offset 2: w2", "offset 3: w3", "offset 4: w4", "offset 7: w7")
	log.Flush()
	logged.expect(t, "995 more overflow warnings, the last at offset 999: w999")

	log.Add(numbered(device.Overflow, 1000))
	logged.expect(t)
	log.Flush()
	logged.expect(t, "offset 1000: w1000")

	if !log.Pending() {
		t.Error("nothing is pending, so the limit would never be renewed")
	}
	log.Flush()
	if log.Pending() {
		t.Error("still pending after a quiet spell")
	}
	log.Add(numbered(device.Overflow, 0))
	logged.expect(t, "offset 0: w0")
}

func TestARepeatedWarningIsCounted(t *testing.T) {
	var logged lines
	log := New(logged.add)
	for range 3 {
		log.Add(numbered(device.Ignored, 1))
	}
	log.Flush()
	logged.expect(t, "offset 1: w1", "2 more ignored warnings, the last at offset 1: w1")
}

func TestEachUnsupportedCommandIsNamed(t *testing.T) {
	var logged lines
	log := New(logged.add)
	for n := range 40 {
		log.Add(numbered(device.Unsupported, n))
	}
	if len(logged) != 40 {
		t.Errorf("%d of 40 were logged", len(logged))
	}
}

// misread returns what a 9600 8n1 receiver makes of text sent at another speed.
func misread(text string, sent float64) (data []byte) {
	const frame, received = 10, 9600.0
	high := func(at float64) bool {
		bit := int(at * sent)
		return bit >= len(text)*frame || (int(text[bit/frame])<<1|1<<(frame-1))>>(bit%frame)&1 == 1
	}
	wasHigh := true
	for at := 0.0; at < float64(len(text)*frame)/sent; at += 1 / (16 * received) {
		if wasHigh && !high(at) {
			var b byte
			for i := range 8 {
				if high(at + (float64(i)+1.5)/received) {
					b |= 1 << i
				}
			}
			data, at = append(data, b), at+(frame-0.5)/received
		}
		wasHigh = high(at)
	}
	return data
}

func TestBaudRateHint(t *testing.T) {
	var sales strings.Builder
	for n := range 200 {
		fmt.Fprintf(&sales, "\fCoffee %d.20\x1f$\x01\x02TOTAL %d.50", n, n*37)
	}
	noise := make([]byte, 4096)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for name, c := range map[string]struct {
		data  []byte
		hints int
	}{
		"noise":                          {noise, 1},
		"host at 2400":                   {misread(sales.String(), 2400), 1},
		"host at 4800":                   {misread(sales.String(), 4800), 1},
		"host at 38400":                  {misread(sales.String(), 38400), 1},
		"host at 9600":                   {misread(sales.String(), 9600), 0},
		"Cyrillic":                       {[]byte(strings.Repeat("\f\x88\x92\x8e\x83\x8e \xaa\xae\xe4\xa5", 200)), 0},
		"one foreign command":            {[]byte(strings.Repeat("\x1b~TOTAL 12.50", 200)), 0},
		"Cyrillic and a foreign command": {[]byte(strings.Repeat("\x1b~\x88\x92\x8e\x83\x8e", 200)), 0},
		"a glitch":                       {noise[:20], 0},
	} {
		hints := 0
		log := New(func(text string) { hints += strings.Count(text, "check the baud rate and format") })
		config, err := kube.Models()[0].Configure("")
		if err != nil {
			t.Fatal(err)
		}
		panel, err := device.New(config, device.Wiring{Warn: log.Add})
		if err != nil {
			t.Fatal(err)
		}
		for data := range slices.Chunk(c.data, 32) {
			log.Saw(data)
			panel.Receive(wire.Chunk{Data: data})
		}
		if hints != c.hints {
			t.Errorf("%s: %d hints, want %d", name, hints, c.hints)
		}
	}
}

func TestHintsOnlyLogsNoWarning(t *testing.T) {
	var logged lines
	log := New(logged.add).HintsOnly()
	log.Add(numbered(device.Overflow, 1))
	log.Flush()
	logged.expect(t)
}
