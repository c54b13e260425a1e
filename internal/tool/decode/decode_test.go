package decode

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// firmware moves on ESC Y, answers ENQ and "?", and warns of "~".
type firmware struct {
	board *device.Board
	in    *device.Interpreter[*firmware]
}

func (f *firmware) Receive(p []byte) int      { return f.in.Step(p) }
func (f *firmware) Snapshot() device.Snapshot { return device.SnapshotOf(lcd.NewScreen(1, 1)) }

func (f *firmware) text(p []byte) {
	for i, b := range p {
		switch b {
		case '~':
			f.board.WarnAt(i, device.Ignored, "no tilde")
		case '?':
			f.board.Send('!')
		}
	}
}

var (
	move = &wire.Command{Name: "move", Prefix: "\x1bY", Params: []wire.Param{
		{Name: "row", Valid: wire.Range(1, 4), Bias: 1},
	}}
	ask     = &wire.Command{Name: "ask", Prefix: "\x05"}
	table   = wire.NewTable(wire.Table{Commands: []*wire.Command{move, ask}, Text: wire.Range(' ', '~')})
	dialect = device.NewDialect(table, (*firmware).text, device.Actions[*firmware]{
		move: func(*firmware, *wire.Token) {},
		ask:  func(f *firmware, _ *wire.Token) { f.board.Send(wire.ACK) },
	})
	model = &device.Model{Name: "fake", Boot: func(b *device.Board) device.Firmware {
		f := &firmware{board: b}
		f.in = dialect.ForHost(b, f)
		return f
	}}
)

func decodeInReadsOf(t *testing.T, model *device.Model, size int, input string) (entries []Entry) {
	t.Helper()
	d := New(func(e Entry) { entries = append(entries, e) })
	config, err := model.Configure("")
	if err != nil {
		t.Fatal(err)
	}
	panel, err := device.New(config, device.Wiring{Trace: d.Trace, Warn: d.Warn, Send: d.Reply})
	if err != nil {
		t.Fatal(err)
	}
	for data := range slices.Chunk([]byte(input), size) {
		panel.Receive(wire.Chunk{Data: data})
	}
	panel.EndInput()
	d.Flush()
	return entries
}

func TestEntries(t *testing.T) {
	want := []string{
		`0 > "a~b" text ! no tilde`,
		`3 > ESC "Y" 2 move row=1`,
		`6 > ENQ ask`,
		`6 < ACK reply`,
		`7 > ESC "Y" 9 move row=8 ! move: row is 09h`,
		`10 > BEL unknown ! BEL is no command`,
		`11 > ESC "Y" move ! move (ESC "Y") is unfinished`,
	}
	got := decodeInReadsOf(t, model, 100, "a~b\x1bY\x02\x05\x1bY\x09\x07\x1bY")
	if len(got) != len(want) {
		t.Fatalf("got %v", got)
	}
	for i, e := range got {
		if line := strings.Join(strings.Fields(e.String()), " "); !strings.HasPrefix(line, want[i]) {
			t.Errorf("got %s, want %s", line, want[i])
		}
	}
	const wantJSON = `{"offset":3,"bytes":"ESC \"Y\" 2","name":"move","params":[{"name":"row","value":1}]}`
	if text, err := json.Marshal(got[1]); err != nil || string(text) != wantJSON {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestLongTextIsCutAndKeepsItsWarningInPlace(t *testing.T) {
	full := strings.Repeat("a", maxRun)
	want := []Entry{
		{Bytes: `"` + full + `"`, Name: "text"},
		{
			Offset: maxRun, Bytes: `"~"`, Name: "text",
			Warnings: []string{"no tilde"}, WarningKinds: []device.WarningKind{device.Ignored},
		},
	}
	if got := decodeInReadsOf(t, model, 1000, full+"~"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestAnySplitGivesTheSameEntriesAndAllTheBytes(t *testing.T) {
	parts := []string{"a", "~", "?", `"`, "\x1b", "\x1bY", "\x02", "\x05", "\xff", strings.Repeat("text", 25)}
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var input, pasted strings.Builder
		for range 30 {
			input.WriteString(parts[random.IntN(len(parts))])
		}
		whole := decodeInReadsOf(t, model, input.Len(), input.String())
		for _, size := range []int{1, 2, maxRun, 1 + random.IntN(200)} {
			if got := decodeInReadsOf(t, model, size, input.String()); !reflect.DeepEqual(got, whole) {
				t.Fatalf("%q in reads of %d:\n%v\nwhole:\n%v", input.String(), size, got, whole)
			}
		}
		for _, e := range whole {
			if !e.FromPanel {
				pasted.WriteString(e.Bytes + " ")
			}
		}
		if chunks, err := wire.ParseNotation(pasted.String()); err != nil || string(chunks[0].Data) != input.String() {
			t.Fatalf("%q pastes as %v, %v", input.String(), chunks, err)
		}
	}
}

func TestWarningWithoutATokenStandsAlone(t *testing.T) {
	var got []Entry
	d := New(func(e Entry) { got = append(got, e) })
	d.Trace(0, &wire.Token{Kind: wire.Data, Label: "address", Raw: []byte{0x80}})
	d.Warn(device.Warning{Offset: 1, Kind: device.Unfinished, Text: "time-out"})
	want := []Entry{
		{Bytes: "0x80", Name: "address"},
		{
			Offset: 1, Name: NameWarning,
			Warnings: []string{"time-out"}, WarningKinds: []device.WarningKind{device.Unfinished},
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestEndlessTextAndAnswersAreNotBuffered(t *testing.T) {
	d := New(func(Entry) {})
	for offset := range int64(3 * maxReply) {
		d.Trace(offset, &wire.Token{Kind: wire.Text, Raw: []byte("a")})
		d.Reply([]byte("a"))
		if len(d.held) > 2 || len(d.reply) >= maxReply {
			t.Fatalf("at %d it holds %d entries and %d bytes", offset, len(d.held), len(d.reply))
		}
	}
}
