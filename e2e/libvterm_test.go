//go:build e2e

package e2e

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// ansiStream is input for a terminal of one size.
type ansiStream struct {
	rows, cols int
	data       string
}

func TestVT100EndsOnLibvtermsScreen(t *testing.T) {
	t.Parallel()
	const streamCount = 2000
	sizes := [][2]int{{4, 20}, {2, 16}, {8, 40}, {4, 20}, {5, 9}, {24, 80}}
	streams := make([]ansiStream, streamCount)
	for seed := range streams {
		size := sizes[seed%len(sizes)]
		g := ansiGenerator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), rows: size[0], cols: size[1]}
		streams[seed] = g.stream(1 + seed/10)
	}
	for seed, want := range libvtermScreens(t, streams) {
		if got := vt100Screen(t, streams[seed]); got != want {
			t.Fatalf("seed %d: after %q\nvt100 shows\n%s\nlibvterm shows\n%s", seed, streams[seed].data, got, want)
		}
	}
}

// These are the rows of the table in docs/models/vt100.md, which the random streams avoid.
func TestVT100DiffersFromLibvtermWhereItsPageSays(t *testing.T) {
	t.Parallel()
	const lastColumn = "\x1b[4;20Hx"
	var streams []ansiStream
	for _, data := range []string{
		"\x1b[2;3r\x1b[3H\x1b[9A", "\x1b[2;3r\x1b[2H\x1b[9B",
		"ab\x1b[L", "ab\x1b[M",
		"\x1b[2;3rab\r\x1b[P", "\x1b[2;3rab\r\x1b[@",
		"ab\x1b[2;2r", "ab\x1b[?3l",
		"\x1b(0\x1b7\x1b(B\x1b8q", "\x1b(0_", "\x1b(0y",
		lastColumn + "\ny", lastColumn + "\x1b[?7ly",
	} {
		streams = append(streams, ansiStream{4, 20, data})
	}
	for i, theirs := range libvtermScreens(t, streams) {
		if vt100Screen(t, streams[i]) == theirs {
			t.Errorf("both end on the same screen after %q", streams[i].data)
		}
	}
}

// ansiGenerator makes random commands, with parameters that often lie beyond the screen.
type ansiGenerator struct {
	*rand.Rand
	rows, cols int
	margins    bool // they may leave some rows out
}

func (g *ansiGenerator) stream(commands int) ansiStream {
	var data strings.Builder
	for range commands {
		data.WriteString(g.command())
	}
	return ansiStream{g.rows, g.cols, data.String()}
}

func (g *ansiGenerator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *ansiGenerator) number(most int) string {
	return g.oneOf("", strconv.Itoa(g.IntN(3)), strconv.Itoa(g.IntN(most+3)), fmt.Sprintf("%03d", g.IntN(most+3)))
}

func (g *ansiGenerator) text() string {
	const characters = "abcdefghijklmnopqrstuvwx ABC019#[;`{|}~"
	text := make([]byte, 1+g.IntN(g.cols+2))
	for i := range text {
		text[i] = characters[g.IntN(len(characters))]
	}
	return string(text)
}

func (g *ansiGenerator) command() string {
	const csi = wire.CSI
	endWrap := g.oneOf("\r", "\b", csi+"C")
	switch g.IntN(16) {
	case 0, 1:
		return csi + g.number(g.rows) + ";" + g.number(g.cols) + g.oneOf("H", "f")
	case 2:
		return g.oneOf(csi+g.number(g.cols)+g.oneOf("C", "D", "G"), csi+g.number(g.rows)+"d", "\b", "\r", "\t")
	case 3:
		return endWrap + g.oneOf("\n", "\v", "\f", "\x1bD", "\x1bE", "\x1bM")
	case 4:
		return csi + g.oneOf("", "0", "1", "2") + g.oneOf("J", "K", "K")
	case 5:
		return csi + g.number(g.rows) + g.oneOf("L", "M") + "\r"
	case 6:
		if g.margins {
			return csi + g.number(g.cols) + "X"
		}
		return g.oneOf(csi+g.number(g.rows)+g.oneOf("A", "B"), csi+g.number(g.cols)+g.oneOf("@", "P"))
	case 7:
		return g.setMargins()
	case 8:
		return g.oneOf("\x1bH", "\x1bH", csi+"g", csi+"3g", "\t", "\x1b7"+g.text()+csi+"7m"+endWrap+"\x1b8")
	case 9:
		return csi + g.oneOf("", "0", "5", "7", "1;7", "4;5", "25", "27", "0;7") + "m"
	case 10:
		return g.oneOf("\x1b(0", "\x1b(B", "\x1b(A", "\x1b)0", "\x1b)B", "\x0e", "\x0f")
	case 11:
		return endWrap + csi + g.oneOf("?7", "?6", "20") + g.oneOf("h", "l")
	case 12:
		return csi + "4" + g.oneOf("h", "l", "l")
	}
	return g.text()
}

func (g *ansiGenerator) setMargins() string {
	g.margins = g.IntN(2) == 0
	if !g.margins {
		return "\x1b[r"
	}
	top := 1 + g.IntN(g.rows-1)
	return fmt.Sprintf("\x1b[%d;%dr", top, top+1+g.IntN(g.rows-top+1))
}

// drawScreen writes each row with a sign for each cell's attributes beside it.
func drawScreen(rows, cols int, cursor lcd.Cursor, cell func(row, col int) (r rune, reverse, blink bool)) string {
	signOf := map[[2]bool]rune{{}: '.', {true}: 'r', {false, true}: 'b', {true, true}: 'B'}
	var out strings.Builder
	for row := range rows {
		var text, signs []rune
		for col := range cols {
			r, reverse, blink := cell(row, col)
			text, signs = append(text, r), append(signs, signOf[[2]bool{reverse, blink}])
		}
		fmt.Fprintf(&out, "|%s| %s\n", string(text), string(signs))
	}
	return fmt.Sprintf("%scursor %d %d", &out, cursor.Row, cursor.Col)
}

func vt100Screen(t *testing.T, s ansiStream) string {
	t.Helper()
	config, err := catalog.Configure("vt100", "", fmt.Sprintf("size=%dx%d", s.rows, s.cols))
	must(t, err)
	d, err := device.New(config, device.Wiring{})
	must(t, err)
	d.Receive(wire.Chunk{Data: []byte(s.data)})
	shown, details := d.Snapshot(), map[[2]int]device.Cell{}
	for _, c := range shown.Cells {
		details[[2]int{c.Row, c.Col}] = c
	}
	text := []rune(strings.Join(shown.Rows, ""))
	return drawScreen(s.rows, s.cols, shown.Cursor, func(row, col int) (rune, bool, bool) {
		c := details[[2]int{row, col}]
		return text[row*s.cols+col], c.Reverse, c.Blink
	})
}

func libvtermScreens(t *testing.T, streams []ansiStream) (screens []string) {
	t.Helper()
	program := filepath.Join(t.TempDir(), "libvterm")
	out, err := exec.Command("gcc", "-o", program, "testdata/libvterm.c", "-lvterm").CombinedOutput()
	if err != nil {
		t.Fatalf("%v (did you run `source .ci/tools`?)\n%s", err, out)
	}
	var input bytes.Buffer
	for _, s := range streams {
		fmt.Fprintf(&input, "%d %d %d\n%s", s.rows, s.cols, len(s.data), s.data)
	}
	cmd := exec.Command(program)
	cmd.Stdin = &input
	out, err = cmd.Output()
	must(t, err)
	for line := range strings.Lines(string(out)) {
		var numbers []int
		for field := range strings.FieldsSeq(line) {
			n, err := strconv.Atoi(field)
			must(t, err)
			numbers = append(numbers, n)
		}
		s, cursor := streams[len(screens)], lcd.Cursor{Row: numbers[0], Col: numbers[1]}
		screens = append(screens, drawScreen(s.rows, s.cols, cursor, func(row, col int) (rune, bool, bool) {
			cell := numbers[2+3*(row*s.cols+col):]
			if cell[0] == 0 { // libvterm keeps the attributes in a cell that it erases
				return ' ', false, false
			}
			return rune(cell[0]), cell[1] == 1, cell[2] == 1
		}))
	}
	if len(screens) != len(streams) {
		t.Fatalf("libvterm printed %d screens for %d streams", len(screens), len(streams))
	}
	return screens
}
