package uart

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/faceplate-hmi/faceplate/wire"
)

func port(baud int, format string) wire.Port {
	f, err := wire.ParseFormat(format)
	if err != nil {
		panic(err)
	}
	return wire.Port{Baud: baud, Format: f}
}

func text(s string) wire.Chunk { return wire.Chunk{Data: []byte(s)} }

func TestWaveHasTheBitsOfTheFormat(t *testing.T) {
	ninth := port(1000, "8n1")
	ninth.NinthBit = true
	for want, tx := range map[string]Transmitter{ // "K" is 4Bh
		"1 0 11010010 1 0":   {Port: port(1000, "8n1")},
		"1 0 1101001 0 11 0": {Port: port(1000, "7e2")},
		"1 0 11010010 1 1 0": {Port: port(1000, "8o1")},
		"1 0 11010010 0 1 0": {Port: ninth},
		"0 1 00101101 0 1":   {Port: port(1000, "8n1"), Inverted: true},
	} {
		w := tx.Wave(time.Millisecond, text("KK"))
		for i, level := range bytes.ReplaceAll([]byte(want), []byte(" "), nil) {
			if w.High(time.Duration(i)*time.Millisecond) != (level == '1') {
				t.Errorf("%+v: bit %d differs from %s", tx, i, want)
			}
		}
	}
}

func TestReceiverAtOtherSettings(t *testing.T) {
	for _, c := range []struct {
		sent     string
		from, to wire.Port
		want     []Char
	}{
		// Each bit is sampled twice, and the low bit 4 of the first character starts another.
		{"\xEF", port(9600, "8n1"), port(19200, "8n1"), []Char{{Data: 0xFE}, {Data: 0xFE}}},
		{"\x00", port(1200, "8n1"), port(9600, "8n1"), []Char{{FramingError: true, Break: true}}},
		{"\xFF", port(9600, "8n1"), port(1200, "8n1"), nil},
		{"A", port(9600, "8e1"), port(9600, "8n1"), []Char{{Data: 'A', FramingError: true}}},
		{"A", port(9600, "8e1"), port(9600, "8o1"), []Char{{Data: 'A', ParityError: true}}},
		{"C", port(9600, "7e1"), port(9600, "8n1"), []Char{{Data: 'C' | 0x80}}},
	} {
		got := (&Receiver{Port: c.to}).All(Transmitter{Port: c.from}.Wave(0, text(c.sent)))
		for i := range got {
			got[i].At = 0
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q from %v to %v: got %+v, want %+v", c.sent, c.from, c.to, got, c.want)
		}
	}
}

func TestResyncTakesALowStopBitForAStartBit(t *testing.T) {
	w := Transmitter{Port: port(9600, "8e1")}.Wave(0, text("A"))
	got := (&Receiver{Port: port(9600, "8n1"), Resync: true}).All(w)
	if len(got) != 2 || got[1].Data != 0xFF || got[1].Bad() {
		t.Errorf("got %+v, want a second character FFh", got)
	}
}

func TestEqualSettingsGiveTheBytesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		format := rapid.SampledFrom([]string{"8n1", "8n2", "8e1", "8o2", "7e1", "7n1"}).Draw(t, "format")
		tx := Transmitter{
			Port:       port(rapid.IntRange(50, 921600).Draw(t, "baud"), format),
			ClockError: rapid.Float64Range(-0.03, 0.03).Draw(t, "clock error"),
		}
		sent := rapid.SliceOf(rapid.ByteMax(1<<tx.Port.Format.DataBits-1)).Draw(t, "data")
		var got []byte
		for _, c := range (&Receiver{Port: tx.Port}).All(tx.Wave(0, wire.Chunk{Data: sent})) {
			if !c.Bad() {
				got = append(got, c.Data)
			}
		}
		if !bytes.Equal(got, sent) {
			t.Fatalf("got % x", got)
		}
	})
}
