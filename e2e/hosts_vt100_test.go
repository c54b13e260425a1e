//go:build e2e

package e2e

import (
	"fmt"
	"slices"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
)

func TestLCD4LinuxDrivesVT100(t *testing.T) {
	t.Parallel()
	panel := run(t, "vt100")
	// It writes columns 10 and 20 with a colon, and the last cell must not scroll the screen.
	const widgets = "Widget mark {\nclass 'Text'\nexpression '*'\nwidth 1\n}\n"
	layout := lcd4linuxRows([]string{"Line 3 filler", "Oil 58 C"}, "Row3.Col10 'mark'", "Row4.Col20 'mark'")
	startLCD4Linux(t, panel, "Driver 'SimpleLCD'\nModel 'vt100'\nSize '20x4'\nSpeed 9600", widgets+layout)
	panel.awaitRows(t, "Line 3 filler", "Oil 58 C", "         *", "                   *")
}

// cursesMenu fills the screen to its last cell, and then logs each key by ncurses' name in rows that scroll.
const cursesMenu = `
import curses, os, sys
line = os.open(sys.argv[1], os.O_RDWR | os.O_NOCTTY)
os.dup2(line, 0)
os.dup2(line, 1)

def main(screen):
    screen.idlok(True)
    screen.addstr(0, 0, "Pump 2 ")
    screen.addstr("FAULT", curses.A_REVERSE | curses.A_BLINK)
    screen.addstr(" at 61 C")
    screen.hline(3, 0, curses.ACS_HLINE, 4)
    screen.insstr(3, 4, "press any key ->")
    screen.refresh()
    log = curses.newwin(2, 20, 1, 0)
    log.scrollok(True)
    log.idlok(True)
    log.keypad(True)
    log.addstr("ready")
    while True:
        log.addstr("\n" + curses.keyname(log.getch()).decode())

curses.wrapper(main)
`

func TestNcursesDrivesVT100(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		term, emulation, lastRow string
		marked                   int // cells in reverse video that blink
	}{
		{"vt100", "ansi", "────press any key ->", len("FAULT")},
		// ncurses sends a VT52's "p" for a line, which a VT100 draws a little higher.
		{"vt52", "vt52", "⎻⎻⎻⎻press any key ->", 0},
	} {
		t.Run(c.term, func(t *testing.T) {
			t.Parallel()
			const title = "Pump 2 FAULT at 61 C"
			panel := run(t, "vt100", "--set", "emulation="+c.emulation)
			spawn(t, "env", "TERM="+c.term, "LINES=4", "COLUMNS=20", "LC_ALL=C",
				"/usr/bin/python3", "-c", cursesMenu, panel.line)
			panel.awaitRows(t, title, "ready", "", c.lastRow)
			isPlain := func(c device.Cell) bool { return !c.Reverse || !c.Blink }
			if marked := slices.DeleteFunc(panel.snapshot(t).Cells, isPlain); len(marked) != c.marked {
				t.Errorf("these cells are reversed and blink: %v", marked)
			}

			before := "ready"
			for _, key := range [][2]string{
				{"up", "KEY_UP"}, {"down", "KEY_DOWN"}, {"left", "KEY_LEFT"}, {"right", "KEY_RIGHT"},
				{"F1", "KEY_F(1)"}, {"7", "7"}, {"enter", "^J"},
			} {
				panel.post(t, "keys", fmt.Sprintf(`{"key": %q}`, key[0]))
				panel.awaitRows(t, title, before, key[1], c.lastRow)
				before = key[1]
			}
		})
	}
}
