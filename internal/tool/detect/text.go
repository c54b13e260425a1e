package detect

import (
	"fmt"
	"strings"
)

// Headline returns the verdict in one line. It begins with the guess, or with "cannot tell".
func (r *Result) Headline() string {
	switch {
	case r.Guess != nil:
		return r.Guess.String()
	case r.Inconclusive.Stripped != nil:
		stripped := strings.TrimPrefix(r.Inconclusive.Stripped.Headline(), "cannot tell: ")
		return fmt.Sprintf("cannot tell: %s; with the top bit stripped: %s", r.Inconclusive.Text, stripped)
	}
	return "cannot tell: " + r.Inconclusive.Text
}

// String returns the headline, the guess's notes or the advice, and the ranking.
func (r *Result) String() string {
	var b strings.Builder
	fmt.Fprintln(&b, r.Headline())
	if r.Guess != nil {
		fmt.Fprintln(&b, strings.Join(append([]string{r.Guess.Title + "."}, r.Guess.Notes...), "\n"))
	} else {
		fmt.Fprintln(&b, r.Inconclusive.Advice)
		for _, sentence := range describeLine(r.Line) {
			fmt.Fprintln(&b, sentence)
		}
	}
	ranking, heading := r.Ranking, "Evidence in "+plural(r.Bytes, "byte")
	if r.Inconclusive != nil && r.Inconclusive.Stripped != nil {
		stripped := r.Inconclusive.Stripped
		ranking, heading = stripped.Ranking, "Evidence in "+plural(stripped.Bytes, "stripped byte")
	}
	if r.Bytes == 0 {
		return b.String()
	}
	fmt.Fprintf(&b, "\n%s, in bits:\n", heading)
	const mostTables, linesOfBest, linesOfOthers = 6, 8, 2
	lines := linesOfBest
	for i, c := range ranking {
		if i == mostTables {
			fmt.Fprintf(&b, "%d more tables fit no better; --format json lists them.\n", len(ranking)-i)
			break
		}
		name := c.Table
		if !strings.HasPrefix(name, c.Family) {
			name = c.Family + " " + name
		}
		fmt.Fprintf(&b, "%d. %-12s %+.0f\n", i+1, name, c.Score)
		writeEvidence(&b, c.For, lines)
		writeEvidence(&b, c.Against, lines)
		lines = linesOfOthers
	}
	return b.String()
}

func writeEvidence(b *strings.Builder, list []Evidence, lines int) {
	for _, e := range shorten(list, lines) {
		fmt.Fprintf(b, "   %+7.0f %6d x %s\n", e.Bits, e.Count, e.What)
	}
}
