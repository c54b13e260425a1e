package logic_test

import (
	"bytes"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/logic"
	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	ms = time.Millisecond
	us = time.Microsecond
	// bit is the length of one at 9600 baud.
	bit = time.Second / 9600
)

var plain = sender(9600, "8n1")

func clock(halfPeriod time.Duration, edges int) *uart.Wave {
	w := new(uart.Wave)
	for i := range edges {
		w.Edges = append(w.Edges, time.Duration(i+1)*halfPeriod)
	}
	return w
}

func TestCleanLineGivesNoWarning(t *testing.T) {
	w := send(sender(19200, "7e1"), text)
	for _, file := range [][]byte{uart.Session(1e6, w), uart.VCD(us, w)} {
		if logic.Detect(file) == "" {
			t.Errorf("Detect does not know %.20q", file)
		}
		r := mustDecode(t, file, logic.Options{})
		r.expect(t, "D0 19200 7e1", text)
		if r.warnings != "" {
			t.Error(r.warnings)
		}
	}
}

func TestSettingsAndDoubts(t *testing.T) {
	paused := func(tx uart.Transmitter) uart.Transmitter { tx.Gap = 3 * ms; return tx }
	fast := plain
	fast.ClockError = 0.04
	spaces := strings.Repeat(" ", 2000) + text
	for _, c := range []struct {
		name               string
		tx                 uart.Transmitter
		data, line, doubts string
	}{
		{"odd rate", sender(12500, "8n1"), text, "12500 8n1", ""},
		{"fast clock", fast, text, "9600 8n1", "runs at 9984 baud, +4.0% from 9600"},
		{"pauses", paused(plain), text, "9600 8n1", "also fits 8n2"},
		{"pauses in 7n1", paused(sender(9600, "7n1")), text, "9600 7n1", "also fits 8n1, 8n2, 7n2"},
		{"pauses in 7e1", paused(sender(9600, "7e1")), text, "9600 7e1", "also fits 7e2"},
		{"space parity", sender(9600, "8s1"), text, "9600 8s1", "also fits 8n1 with a ninth bit"},
		{"five bits", sender(300, "5n1"), "\x01\x05\x09\x10\x16\x1f\x03\x0c\x12\x1a\x07\x04\x0b\x15", "300 5n1", ""},
		{"mostly spaces", plain, spaces, "9600 8n1", ""},
		{"mostly spaces with parity", paused(sender(9600, "8e1")), spaces, "9600 8e1", "also fits 8e2"},
		{"no single bit", plain, strings.Repeat("\x06\x18\x60\x66", 10), "9600 8n1|7e1", "also fits 7e1"},
		{"too short for parity", sender(9600, "7e1"), "AB\x03A", "9600 8n1|7e1", "too few characters"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := mustDecode(t, uart.VCD(100, send(c.tx, c.data)), logic.Options{})
			r.expect(t, "D0 "+c.line, c.data)
			r.expectWarning(t, c.doubts)
		})
	}
}

func TestNinthBit(t *testing.T) {
	tx := plain
	tx.Port.NinthBit = true
	call := []wire.Chunk{{Data: []byte{0x80}, Marked: true}, {Data: []byte("\x05Pump")}}
	host, panel := tx.Wave(ms, call...), new(uart.Wave)
	tx.Send(panel, 15*ms, wire.Chunk{Data: []byte{0xFF}})
	tx.Send(host, 20*ms, call...)
	file := uart.Session(1e6, host, panel)

	r := mustDecode(t, file, logic.Options{})
	r.expect(t, "D0 9600 8n1 ninth, D1 9600 8n1 ninth")
	var got []wire.Chunk
	for _, piece := range r.pieces {
		got = append(got, piece.Chunk)
	}
	if want := []wire.Chunk{call[0], call[1], {Data: []byte{0xFF}}, call[0], call[1]}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}

	r = mustDecode(t, file, logic.Options{NinthBit: new(false), Channels: []string{"D0"}})
	r.expect(t, "D0 9600 8s1", "\x80\x05Pump\x80\x05Pump")
	r.expectWarning(t, "a parity error at 0.001000 s")
}

func TestBrokenStopBitIsNoNinthBit(t *testing.T) {
	tx := plain
	tx.Gap = 10 * bit
	w := send(tx, text)
	addPulse(w, 20*ms+20*20*bit+9*bit+us, bit)
	r := mustDecode(t, uart.VCD(us, w), logic.Options{})
	r.expect(t, "D0 9600 8n1", text)
	r.expectWarning(t, "test: channel D0 has a framing error at 0.06166")
}

func TestSidesAreMergedByTime(t *testing.T) {
	tx := sender(9600, "8e1")
	host, panel := new(uart.Wave), new(uart.Wave)
	tx.Send(host, 10*ms, wire.Chunk{Data: []byte("Ready?")})
	tx.Send(panel, 30*ms, wire.Chunk{Data: []byte("1")})
	tx.Send(host, 40*ms, wire.Chunk{Data: []byte("Go")})
	tx.Send(host, 47*ms, wire.Chunk{Data: []byte("on, pump")})
	r := mustDecode(t, uart.Session(1e6, clock(us*50, 2000), panel, new(uart.Wave), host), logic.Options{})
	r.expect(t, "D1 9600 8e1, D3 9600 8e1")
	r.expectWarning(t, "left out as no serial line: D0 (2000 edges, like a clock")
	var got []string
	for _, piece := range r.pieces {
		got = append(got, piece.At.Round(10*us).String()+" "+piece.Side+" "+string(piece.Data))
	}
	want := []string{"10ms D3 Ready?", "30ms D1 1", "40ms D3 Go", "47ms D3 on, pump"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLinesWithDifferentSettings(t *testing.T) {
	other := sender(1200, "7o1")
	other.Inverted = true
	file := uart.Session(500e3, send(sender(115200, "8n1"), text), send(other, text))
	r := mustDecode(t, file, logic.Options{})
	r.expect(t, "D0 115200 8n1, D1 1200 7o1 inverted", text, text)
	for i := 1; i < len(r.pieces); i++ {
		if r.pieces[i].At < r.pieces[i-1].At {
			t.Fatalf("piece %d runs backward", i)
		}
	}
	mustDecode(t, file, logic.Options{Baud: 1200}).expect(t, "D1 1200 7o1 inverted", text)
}

func TestRepeatedChannel(t *testing.T) {
	inverted := plain
	inverted.Inverted = true
	long := strings.Repeat(text, 20)
	copied := inverted.Wave(20*ms+2*us, wire.Chunk{Data: []byte(long)})
	file := uart.VCD(us, copied, send(plain, long))
	r := mustDecode(t, file, logic.Options{})
	r.expect(t, "D1 9600 8n1", long)
	r.expectWarning(t, "channel D0 repeats D1 with the other polarity")

	r = mustDecode(t, file, logic.Options{Channels: []string{"d0", "D1"}})
	r.expect(t, "D0 9600 8n1 inverted, D1 9600 8n1", long, long)

	// A bus that also carries an answer, and an echo, are lines of their own.
	echo := plain.Wave(20*ms+10*bit, wire.Chunk{Data: []byte(long)})
	r = mustDecode(t, uart.VCD(us, send(plain, long), send(plain, long+"\x06"), echo), logic.Options{})
	r.expect(t, "D0 9600 8n1, D1 9600 8n1, D2 9600 8n1", long, long+"\x06", long)
}

func TestPowerOn(t *testing.T) {
	// The wire oscillates for many more edges than a trace keeps, and is low for most of the capture.
	w := clock(2*us, 30_001)
	w.Set(20*time.Second, true)
	long := strings.Repeat(text, 40)
	plain.Send(w, 21*time.Second, wire.Chunk{Data: []byte(long)})
	r := mustDecode(t, uart.VCD(us, w), logic.Options{})
	r.expect(t, "D0 9600 8n1", "\x00"+long)
	r.expectWarning(t, "a break at 0.060")
	r.expectWarning(t, "too short for a bit, which are ignored")
}

func TestStartWithinCharacter(t *testing.T) {
	for offset := bit / 2; offset < 9*bit; offset += bit {
		r := mustDecode(t, uart.VCD(us, startAt(send(plain, "U"+text), 20*ms+offset)), logic.Options{})
		r.expect(t, "D0 9600 8n1", text)
		r.expectWarning(t, "may begin within a character")
	}
}

func TestEndWithinCharacter(t *testing.T) {
	cutAfterLastChange := func(data string) result {
		file := uart.VCD(us, send(plain, data))
		return mustDecode(t, file[:bytes.LastIndexByte(file, '#')], logic.Options{})
	}
	cutAfterLastChange(text).expect(t, "D0 9600 8n1", text)
	r := cutAfterLastChange(text + "\xF0")
	r.expect(t, "D0 9600 8n1", text+"\xF0")
	r.expectWarning(t, "whose last bits are taken to be 1")

	file := uart.VCD(us, send(plain, text+"\x00"))
	for range 2 {
		file = file[:bytes.LastIndexByte(file, '#')]
	}
	r = mustDecode(t, append(file, "#9"...), logic.Options{})
	r.expect(t, "D0 9600 8n1", text)
	r.expectWarning(t, "which is lost")
	r.expectWarning(t, "may have been cut short")
}

func TestOptionsOverride(t *testing.T) {
	file := uart.VCD(us, send(sender(9600, "7e1"), "abc"+text))
	r := mustDecode(t, file, logic.Options{Format: "8N1"})
	r.expect(t, "D0 9600 8n1")
	if got := r.data["D0"][:3]; got != "\xE1\xE2c" {
		t.Errorf("as 8n1, the bytes are %q", got)
	}

	r = mustDecode(t, file, logic.Options{Format: "7o1"})
	r.expect(t, "D0 9600 7o1", "abc"+text)
	r.expectWarning(t, "has 70 characters with a fault in all")
	if n := strings.Count(r.warnings, "a parity error at"); n != 5 {
		t.Errorf("%d warnings of single faults, want 5", n)
	}

	for _, o := range []logic.Options{{Baud: 2400, Format: "8n1"}, {Baud: 9600, Format: "8n1", Inverted: new(true)}} {
		r = mustDecode(t, file, o)
		line := r.channels[0].Line
		if line.Baud != o.Baud || o.Inverted != nil && !line.Inverted {
			t.Errorf("%+v gives %+v", o, line)
		}
		r.expectWarning(t, "it looks like 9600 baud, 7e1, with normal polarity")
	}

	// A row of U is a square wave.
	square := uart.VCD(us, send(plain, "UUUUUUUUUUUU"))
	r = mustDecode(t, square, logic.Options{Channels: []string{"D0"}, Baud: 9600, Format: "8n1"})
	r.expect(t, "D0 9600 8n1", "UUUUUUUUUUUU")
}

func TestErrors(t *testing.T) {
	good := uart.Session(1e6, send(plain, text), new(uart.Wave))
	none := uart.Session(1e6, new(uart.Wave), clock(50*us, 100), &uart.Wave{StartsLow: true}, new(uart.Wave))
	for _, c := range []struct {
		file []byte
		o    logic.Options
		want string
	}{
		{none, logic.Options{}, "test: no channel carries a serial line: " +
			"D1 (100 edges, like a clock with a period of 100µs); D0, D3 (always high); D2 (always low)."},
		{uart.Session(200e3, send(sender(115200, "8n1"), text)), logic.Options{}, "sample faster"},
		{good, logic.Options{Channels: []string{"D1"}, Baud: 9600}, "D1 (always high)"},
		{good, logic.Options{Channels: []string{"RX"}}, "D0, D1"},
		{good, logic.Options{Format: "9x1"}, "no format"},
		{good, logic.Options{Baud: -1}, "no baud rate"},
		{good, logic.Options{Format: "8e1", NinthBit: new(true)}, "8n1 or 8n2"},
		{[]byte(text), logic.Options{}, "neither"},
	} {
		_, err := decode(c.file, c.o)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestBitsOfVectors(t *testing.T) {
	file := uart.VCD(us, send(plain, text))
	file = bytes.Replace(file, []byte("wire 1 c0 D0"), []byte("wire 2 c0 bus [1:0]"), 1)
	file = bytes.ReplaceAll(bytes.ReplaceAll(file, []byte("1c0"), []byte("b10 c0")), []byte("0c0"), []byte("b0 c0"))
	mustDecode(t, file, logic.Options{}).expect(t, "bus[1] 9600 8n1", text)
}

// TestLongCapture has more changes than are cached, so the file is read twice.
func TestLongCapture(t *testing.T) {
	long := strings.Repeat(text, 1400)
	file := uart.Session(1e6, send(sender(230400, "8n1"), long))
	mustDecode(t, file, logic.Options{}).expect(t, "D0 230400 8n1", long)
}

func TestReopenGivesTheSameWithoutReadingTheFile(t *testing.T) {
	fast := plain
	fast.ClockError = 0.04
	file := uart.VCD(100, send(fast, text))
	data := io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))
	var first *logic.Capture
	want, err := readAll(func(warn func(string)) (_ *logic.Capture, err error) {
		first, err = logic.Open(data, "test", logic.Options{}, warn)
		return first, err
	})
	if err != nil {
		t.Fatal(err)
	}
	clear(file)
	got, err := readAll(func(warn func(string)) (*logic.Capture, error) { return first.Reopen(warn), nil })
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
	got.expect(t, "D0 9600 8n1", text)
	got.expectWarning(t, "test: channel D0 runs at 9984 baud")
}

// FuzzEdges takes its input for the widths of pulses, so that it reaches the search for settings.
func FuzzEdges(f *testing.F) {
	f.Add([]byte{200, 16, 32, 16, 64, 48, 32, 16, 17, 32, 33, 255, 1, 0, 0}, 0, uint8(0))
	f.Add([]byte(text), 9600, uint8(7))
	f.Fuzz(func(t *testing.T, widths []byte, baud int, flags uint8) {
		waves := []*uart.Wave{{}, {StartsLow: true}}
		var at time.Duration
		for _, width := range widths {
			at += time.Duration(width>>1) * bit / 8
			waves[width&1].Edges = append(waves[width&1].Edges, at)
		}
		o := logic.Options{
			Baud: baud, Channels: [][]string{nil, {"D0", "D1"}}[flags&1], Format: []string{"", "5m2"}[flags>>1&1],
			NinthBit: []*bool{nil, nil, new(true), new(false)}[flags>>2&3],
		}
		r, _ := decode(uart.VCD(1, waves...), o)
		for i, piece := range r.pieces {
			if len(piece.Data) == 0 || piece.At < 0 || i > 0 && piece.At < r.pieces[i-1].At {
				t.Fatalf("piece %d is %v", i, piece)
			}
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	redraws := new(uart.Wave)
	for i := range 60 {
		plain.Send(redraws, time.Duration(i+1)*500*ms, wire.Chunk{Data: []byte(text)})
	}
	busy := send(sender(115200, "8n1"), strings.Repeat(text, 5000))
	for _, c := range []struct {
		name string
		file []byte
	}{
		{"sr/9600 at 8 MHz", uart.Session(8e6, redraws)},
		{"sr/115200 at 1 MHz", uart.Session(1e6, busy)},
		{"vcd/115200", uart.VCD(us, busy)},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				data := io.NewSectionReader(bytes.NewReader(c.file), 0, int64(len(c.file)))
				capture, err := logic.Open(data, c.name, logic.Options{}, nil)
				if err != nil {
					b.Fatal(err)
				}
				for err == nil {
					_, err = capture.Next()
				}
			}
		})
	}
}
