package demo

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/host"
)

// width is the number of columns of every exhibit.
const width = 20

func litIf(on bool) host.Light {
	if on {
		return host.On
	}
	return host.Off
}

// frame is all that a program wants of its panel at one moment.
type frame struct {
	rows []string
	// lamps are the LEDs, from the left.
	lamps [5]host.Light
	// bells says in which rows a bell blinks, in bellColumn.
	bells [4]bool
	// beeps counts them since the program started.
	beeps int
}

const bellColumn = 1

// spread puts left and right at the two ends of a row.
func spread(left, right string) string {
	return fmt.Sprintf("%-*s%s", width-utf8.RuneCountInString(right), left, right)
}

func centred(text string) string {
	return strings.Repeat(" ", (width-utf8.RuneCountInString(text))/2) + text
}

// notice is the answer to a key, which takes the place of a hint for a while.
type notice struct {
	text string
	left time.Duration
	tip  int
}

const noticeTime = 3 * time.Second

func (n *notice) say(text string) { n.text, n.left = text, noticeTime }

// help says the next of tips.
func (n *notice) help(tips ...string) {
	n.say(tips[n.tip%len(tips)])
	n.tip++
}

func (n *notice) clear() { n.left = 0 }

func (n *notice) tick() { n.left = max(n.left-tickTime, 0) }

func (n *notice) or(hint string) string {
	if n.left > 0 {
		return n.text
	}
	return hint
}

// entry is a number that is being typed.
type entry string

func isDigit(key byte) bool { return key >= '0' && key <= '9' }

// add takes a digit, and reports whether there was room for it.
func (e *entry) add(digit byte, most int) bool {
	if len(*e) >= most {
		return false
	}
	*e += entry(rune(digit))
	return true
}

// rubOut removes the last digit, and reports whether there was one.
func (e *entry) rubOut() bool {
	if *e == "" {
		return false
	}
	*e = (*e)[:len(*e)-1]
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
