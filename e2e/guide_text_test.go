//go:build e2e

package e2e

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

// standIns maps the paths and addresses that a page shows to those that its test uses.
type standIns map[string]string

// replace puts actual in place of shown in commands and files, and the reverse in output.
func (s standIns) replace(shown, actual string) { s[shown] = actual }

// actual turns a page's text into the test's.
func (s standIns) actual(text string) string { return replaceLongest(text, s) }

// shown turns the test's text into the page's.
func (s standIns) shown(text string) string {
	reverse := map[string]string{}
	for shown, actual := range s {
		reverse[actual] = shown
	}
	return replaceLongest(text, reverse)
}

func replaceLongest(text string, replacements map[string]string) string {
	longestFirst := func(a, b string) int { return cmp.Compare(len(b), len(a)) }
	var pairs []string
	for _, old := range slices.SortedFunc(maps.Keys(replacements), longestFirst) {
		pairs = append(pairs, old, replacements[old])
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

var loopbackAddress = regexp.MustCompile(`(?:127\.0\.0\.1|localhost):(\d{4,5})\b`)

// reservePorts finds a free port for each one that text names for the first time.
func (s standIns) reservePorts(t *testing.T, text string) {
	for _, m := range loopbackAddress.FindAllStringSubmatch(text, -1) {
		if s[m[0]] == "" {
			s.replacePort(m[1], fmt.Sprint(freePort(t)))
		}
	}
}

func (s standIns) replacePort(shown, actual string) {
	s.replace("127.0.0.1:"+shown, "127.0.0.1:"+actual)
	s.replace("localhost:"+shown, "localhost:"+actual)
}

// learnDefaultAddress notes the port that Faceplate has picked, if got is the line want but for that.
func (s standIns) learnDefaultAddress(want, got string) {
	before, _, found := strings.Cut(want, netconfig.DefaultAddress)
	_, port, _ := strings.Cut(netconfig.DefaultAddress, ":")
	if m := loopbackAddress.FindStringSubmatch(got); found && m != nil && s.shown(m[0]) == m[0] &&
		outputMatches(before+m[0]+anything, got) {
		s.replacePort(port, m[1])
	}
}

const anything = "..."

// outputMatches reports whether got is the output that a page shows as want.
func outputMatches(want, got string) bool {
	var pattern strings.Builder
	for _, line := range outputLines(want) {
		if line == anything {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), regexp.QuoteMeta(anything), ".*") + `\n`)
		}
	}
	got = strings.Join(append(outputLines(got), ""), "\n")
	return regexp.MustCompile(`^` + pattern.String() + `$`).MatchString(got)
}

func outputLines(output string) (lines []string) {
	for line := range strings.Lines(strings.TrimRight(output, " \t\r\n")) {
		lines = append(lines, strings.TrimRight(line, " \t\r\n"))
	}
	return lines
}

func TestOutputMatches(t *testing.T) {
	for _, c := range []struct {
		want, got string
		matches   bool
	}{
		{"", "\n", true},
		{"", "warning\n", false},
		{"a\n", "a  \n\n", true},
		{"a\n", "a\nb\n", false},
		{"a.c\n", "abc\n", false},
		{"a...d\n", "abcd\n", true},
		{"a...d\n", "ab\ncd\n", false},
		{"a\n...\nd\n", "a\nb\nc\nd", true},
		{"a\n...\n", "a\n", true},
		{"...\nd\n", "cd\n", false},
	} {
		if outputMatches(c.want, c.got) != c.matches {
			t.Errorf("outputMatches(%q, %q) is not %v", c.want, c.got, c.matches)
		}
	}
}

func TestTheRulesForGuides(t *testing.T) {
	g := newGuide(t, "e2e/testdata/guide.md")
	panel := g.plugIn("/dev/ttyUSB1", "qterm2")
	g.after("Plugged", func() { panel.awaitRow(t, 0, "Plugged") })
	g.after("Cable", func() { g.cables["/dev/ttyUSB0"].received.Contains(t, "Cable") })
	g.follow()
}
