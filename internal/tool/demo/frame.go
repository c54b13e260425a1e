package demo

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/wire"
)

// width is the number of columns that the programs lay their text out for.
const width = 20

func litIf(on bool) host.Light {
	if on {
		return host.On
	}
	return host.Off
}

// frame is everything that a program wants its panel to show at one moment.
type frame struct {
	rows []string
	// lamps are the LEDs, from the left.
	lamps [5]host.Light
	// bells says in which rows a bell blinks, in bellColumn.
	bells [4]bool
	// beeps counts the beeps since the program started. The panel beeps when it changes.
	beeps int
}

const bellColumn = 1

// justify returns a row that begins with left and ends with right.
func justify(left, right string) string {
	return fmt.Sprintf("%-*s%s", width-utf8.RuneCountInString(right), left, right)
}

func centred(text string) string {
	return strings.Repeat(" ", (width-utf8.RuneCountInString(text))/2) + text
}

// notice is a program's reply to a key. It replaces the hint in the last row for noticeTime.
type notice struct {
	text  string
	left  time.Duration
	tip   int // how many tips help has shown
	beeps int
}

const noticeTime = 3 * time.Second

func (n *notice) show(text string) { n.text, n.left = text, noticeTime }

// refuse shows why a key was refused, with a beep.
func (n *notice) refuse(why string) {
	n.beeps++
	n.show(why)
}

// help shows the next of tips, and starts again after the last.
func (n *notice) help(tips ...string) {
	n.show(tips[n.tip%len(tips)])
	n.tip++
}

func (n *notice) clear() { n.left = 0 }

func (n *notice) tick() { n.left = max(n.left-tickInterval, 0) }

// or returns the notice's text while it is showing, and otherwise hint.
func (n *notice) or(hint string) string {
	if n.left > 0 {
		return n.text
	}
	return hint
}

// entry is a number that is being typed.
type entry string

func isDigit(key byte) bool { return key >= '0' && key <= '9' }

// edit handles a digit or a backspace, and reports whether key was one. It refuses more than limit digits.
func (e *entry) edit(key byte, limit int, n *notice, tooLong string) bool {
	switch {
	case isDigit(key) && len(*e) >= limit:
		n.refuse(tooLong)
	case isDigit(key):
		*e += entry(rune(key))
	case key == wire.BS && *e == "":
		n.show("Nothing to delete")
	case key == wire.BS:
		*e = (*e)[:len(*e)-1]
	default:
		return false
	}
	return true
}

// take ends the entry and returns its value, if anything was typed.
func (e *entry) take() (int, bool) {
	n, err := strconv.Atoi(string(*e))
	*e = ""
	return n, err == nil
}

func (e *entry) withCursor() string { return string(*e) + "_" }

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
