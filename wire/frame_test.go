package wire_test

import (
	"slices"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

var (
	ping  = &wire.Command{Name: "ping", Type: "\x00", Payload: &wire.Payload{Syntax: "data", Max: 16}}
	light = &wire.Command{Name: "light", Type: "\x0e", Params: []wire.Param{
		{Name: "screen", Valid: wire.Range(0, 100)}, {Name: "keys", Valid: wire.Range(0, 100), Optional: true},
	}}
	write = &wire.Command{
		Name: "write", Type: "\x1f", Payload: &wire.Payload{Syntax: "text", Min: 1, Max: 20},
		Params: []wire.Param{{Name: "col", Valid: wire.Range(0, 19)}, {Name: "row", Valid: wire.Range(0, 3)}},
	}
	// countedTable has the frame of a Crystalfontz display.
	countedTable = wire.NewTable(wire.Table{
		Name: "counted", Frame: &wire.Frame{Length: true, MaxData: 22, Checksum: wire.CRC16X25},
		Commands: []*wire.Command{ping, light, write},
	})

	place = &wire.Command{Name: "place", Type: "P", Params: []wire.Param{
		{Name: "n", Valid: wire.Range('1', 'X'), Bias: '1'},
	}}
	label = &wire.Command{Name: "label", Type: "L", Payload: &wire.Payload{Syntax: "text", Max: 4}}
	// delimitedTable has the frame of a DSP800 display.
	delimitedTable = wire.NewTable(wire.Table{
		Name: "delimited", Frame: &wire.Frame{Start: "\x04\x01", End: "\x17", MaxData: 4}, Text: wire.Range(' ', '~'),
		Commands: []*wire.Command{place, label, {Name: "return", Prefix: "\r"}},
	})

	// fullTable has a frame with every part.
	fullTable = wire.NewTable(wire.Table{
		Name: "full", Text: wire.Range(' ', '~'),
		Frame: &wire.Frame{Start: "\x02", Length: true, MaxData: 12, End: "\x03", Checksum: wire.Checksum{
			Name: "sum", Size: 1, Sum: func(covered []byte) (sum uint32) {
				for _, b := range covered {
					sum += uint32(b)
				}
				return sum
			},
		}},
		Commands: []*wire.Command{{Name: "data", Type: "\x01", Payload: &wire.Payload{Max: 12}}},
	})
)

const emptyPing = "\x00\x00\x47\x0f"

func TestCRC16X25HasItsCheckValue(t *testing.T) {
	got := wire.CRC16X25.Sum([]byte("123456789"))
	if got != 0x906E {
		t.Errorf("got %04X", got)
	}
}

func counted(t *testing.T, packetType byte, data string) string {
	t.Helper()
	packet, err := countedTable.Frame.Append(nil, packetType, []byte(data))
	if err != nil {
		t.Fatal(err)
	}
	return string(packet)
}

func TestPackets(t *testing.T) {
	const badPing = `the packet (0 0 "G" DLE) has the CRC-16 1047h, but its bytes give 0F47h`
	for _, c := range []struct {
		name  string
		table *wire.Table
		in    string
		want  []string
	}{
		{"two packets", countedTable, emptyPing + counted(t, 31, "\x01\x02Hi"),
			[]string{`ping""`, `write"\x01\x02Hi"`}},
		{"an optional parameter", countedTable, counted(t, 14, "a") + counted(t, 14, "ab"),
			[]string{`light"a"`, `light"ab"`}},
		{"a packet as data", countedTable, counted(t, 0, emptyPing), []string{`ping"\x00\x00G\x0f"`}},
		{"a bad parameter", countedTable, counted(t, 14, "e"), []string{"light: screen is 65h, outside 00h-64h"}},
		{"too little data", countedTable, counted(t, 31, "\x00\x00"),
			[]string{"write: has 2 bytes of data, not 3 to 22"}},
		{"a bad checksum", countedTable, "\x00\x00G\x10" + emptyPing, []string{badPing, "skipped", `ping""`}},
		{"each bad packet is reported", countedTable, "\x00\x00G\x10\x00\x00G\x10",
			[]string{badPing, "skipped", badPing, "skipped"}},
		{"an impossible length", countedTable, "\x1f\x17abc" + emptyPing,
			[]string{"the packet (31 23) gives its length as 23, but the limit is 22", "skipped", `ping""`}},
		{"packets inside an unfinished one", countedTable, "\x1f\x16" + emptyPing + emptyPing,
			[]string{"(US SYN) is unfinished", `ping""`, `ping""`}},

		{"text and packets", delimitedTable, "a\x04\x01P1\x17\rb", []string{"a", `place"1"`, `return""`, "b"}},
		{"an unknown type", delimitedTable, "\x04\x01Zxy\x17a", []string{`EOT SOH "Zxy" ETB is no command`, "a"}},
		{"too much data", delimitedTable, "\x04\x01P12\x17", []string{"place: has 2 bytes of data, not 1"}},
		{"half a start", delimitedTable, "\x04\x04\x01P1\x17", []string{"EOT is no command", `place"1"`}},
		{"a new start", delimitedTable, "\x04\x01P\x04\x01P2\x17",
			[]string{`the packet (EOT SOH "P") is cut short by the next packet`, `place"2"`}},
		{"no end", delimitedTable, "\x04\x01Labcdef",
			[]string{`the packet (EOT SOH "Labcde") lacks its closing ETB`, "f"}},

		{"the end as data", fullTable, "\x02\x01\x01\x03\x03\x08a", []string{`data"\x03"`, "a"}},
		{"a wrong end", fullTable, "\x02\x01\x00xya", []string{`the packet (STX 1 0 "xy") lacks its closing ETX`, "a"}},
		{"a lost byte", fullTable, "\x02\x01\x00\x03\x02\x01\x00\x03\x04",
			[]string{"the packet (STX 1 0 ETX STX) has the sum 02h, but its bytes give 04h", `data""`}},
	} {
		t.Run(c.name, func(t *testing.T) { checkTokens(t, c.table, c.in, c.want) })
	}
}

// A host waits for the answer to each packet, so no later byte or Flush may be needed.
func TestThePacketAfterADamagedOneIsReadAtOnce(t *testing.T) {
	good, first := counted(t, 14, "a"), counted(t, 31, "\x00\x01Hello")
	for at := 2; at < len(first); at++ {
		for flip := 1; flip <= 0xFF; flip++ {
			in := []byte(first + good)
			in[at] ^= byte(flip)
			var kinds []wire.Kind
			feed(wire.NewParser(countedTable), in, func(token *wire.Token) {
				if token.Kind != wire.Data {
					kinds = append(kinds, token.Kind)
				}
			})
			if !slices.Equal(kinds, []wire.Kind{wire.Damaged, wire.Known}) {
				t.Fatalf("%s gives the kinds %v", wire.Notation(in), kinds)
			}
		}
	}
}

func TestEncodingPackets(t *testing.T) {
	checkCall(t, ping.With(), emptyPing)
	checkCall(t, write.WithPayload([]byte("Hi"), 1, 2), counted(t, 31, "\x01\x02Hi"))
	checkCall(t, light.With(50), counted(t, 14, "2"))
	checkCall(t, place.With(39), "\x04\x01PX\x17")
	checkCall(t, write.With(1, 2), "write: has 2 bytes of data, not 3 to 22")
	checkCall(t, light.With(101), "light: screen 101 is out of range")
	checkCall(t, label.WithPayload([]byte("a\x17")), `label: the data "a" ETB holds the start or the end of a packet`)
	checkCall(t, (&wire.Command{Name: "lone", Type: "a"}).With(), "lone has a Type, but is in no table with a Frame")
	_, err := countedTable.Frame.Append(nil, 0, make([]byte, 23))
	if err == nil {
		t.Error("more than MaxData was encoded")
	}
}

func TestSyntaxOfSequencesAndPackets(t *testing.T) {
	for c, want := range map[*wire.Command]string{
		position: `ESC "[" row ";" col "H"`,
		setMode:  `ESC "[?" n ";" … "h"`,
		write:    "0x1F length col row text CRC-16",
		place:    `EOT SOH "P" n ETB`,
	} {
		if c.Syntax() != want {
			t.Errorf("got %s, want %s", c.Syntax(), want)
		}
	}
}
