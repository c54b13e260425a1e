package detect

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// enoughBits is the least evidence on which a panel is named. A command counts toward
	// it at most mostRepeats times, so that one control code alone never names a panel.
	enoughBits  = 20
	mostRepeats = 3
	// tolerance is how many bits may count against a table for each bit in its favour.
	tolerance = 0.3
	// yieldingTolerance is the same for a general terminal. Many others have borrowed its
	// commands, so a few that it lacks point to one of those.
	yieldingTolerance = 0.05
	// mostHighShare is how much of the text may lie beyond ASCII if the only evidence is
	// commands of one byte. Noise has plenty of both.
	mostHighShare = 0.1
	// mostCodesToText limits the control codes for each piece of text, if a table needs text.
	mostCodesToText = 5
	// leastMargin is how far a family must lead the next.
	leastMargin = 6
	// mostFaults is how many kinds of fault are listed one by one.
	mostFaults = 8
)

// scoredTable is a candidate, with the sums that decide whether it can be named. All
// but highShare are in bits.
type scoredTable struct {
	Candidate
	scorer *scorer
	model  *device.Model // of the candidate's guess

	support, against float64
	multiByte        float64 // the support from commands of several bytes
	refused          float64 // against, without the control codes that the panel shows
	// These are support and multiByte with no command counted over mostRepeats times.
	capped, cappedMultiByte float64
	highShare               float64 // of the text, the share that is not ASCII
}

func (s *scorer) score() scoredTable {
	t := scoredTable{scorer: s, Candidate: Candidate{Family: s.family, Table: s.table.Name, For: []Evidence{}}}
	for i, c := range s.table.Commands {
		if s.commands[i] == 0 {
			continue
		}
		what := c.Syntax() + ": " + c.Name
		if c.Section == "" {
			what += ", not in the manual for this table"
		}
		weight := s.weights[i] - parameterBits(c)*float64(s.bare[i])/float64(s.commands[i])
		bits := t.credit(what, s.commands[i], weight)
		if !isSingleByte(c) {
			t.cappedMultiByte += bits
			t.multiByte += weight * float64(s.commands[i])
		}
	}
	calls := sum(s.addresses[:])
	if calls > 0 {
		t.credit("an address with its ninth bit set", calls, addressBits)
	}
	slices.SortStableFunc(t.For, func(a, b Evidence) int { return cmp.Compare(b.Bits, a.Bits) })

	t.Against = s.evidenceAgainst()
	for _, e := range t.Against {
		t.against -= e.Bits
	}
	t.refused = t.against + controlTextBits*float64(s.shownControls())
	t.highShare = float64(sum(s.text[topBit:])) / float64(max(sum(s.text[:]), 1))
	t.Score = round(t.support - t.against)
	return t
}

// credit adds evidence in favour, and returns its bits with repeats capped.
func (t *scoredTable) credit(what string, count int64, weight float64) float64 {
	e := Evidence{What: what, Count: count, Bits: round(weight * float64(count))}
	capped := weight * float64(min(count, mostRepeats))
	t.For = append(t.For, e)
	t.support += e.Bits
	t.capped += capped
	return capped
}

func (s *scorer) evidenceAgainst() []Evidence {
	refused := slices.Collect(maps.Values(s.faults))
	if !s.displaySelected {
		refused = slices.AppendSeq(refused, maps.Values(s.printed))
	}
	list := make([]Evidence, 0, len(refused)+1)
	for _, e := range refused {
		list = append(list, *e)
	}
	n := s.shownControls()
	if n > 0 {
		const what = "a control code that would show as a character"
		list = append(list, Evidence{What: what, Count: n, Bits: controlTextBits * float64(n)})
	}
	if s.skipped > 0 {
		const what = "a byte outside any valid packet"
		list = append(list, Evidence{What: what, Count: s.skipped, Bits: badByteBits * float64(s.skipped)})
	}
	if s.unshown > 0 {
		const what = "a command with text that the panel cannot show"
		list = append(list, Evidence{What: what, Count: s.unshown, Bits: badSequenceBits * float64(s.unshown)})
	}
	slices.SortFunc(list, func(a, b Evidence) int {
		return cmp.Or(cmp.Compare(a.Bits, b.Bits), cmp.Compare(a.What, b.What))
	})
	return shorten(list, mostFaults)
}

// shorten keeps the first n entries, and sums up the rest in one.
func shorten(list []Evidence, n int) []Evidence {
	if len(list) <= n+1 {
		return list
	}
	rest := Evidence{What: "others"}
	for _, e := range list[n:] {
		rest.Count += e.Count
		rest.Bits += e.Bits
	}
	return append(list[:n:n], rest)
}

func (s *scorer) shownControls() int64 { return sum(s.text[:' ']) + s.text[wire.DEL] }

// consistent reports whether there is little evidence against the table. If the longer
// commands are convincing, control codes shown as text are excused: they may be
// user-defined characters. If they outweigh the commands, they must form bar graphs.
func (t *scoredTable) consistent() bool {
	if s := t.scorer; s.hook.NeedsText && s.confirmed*mostCodesToText <= s.controlCodes {
		return false
	}
	allowed := tolerance
	if t.scorer.hook.Yields {
		allowed = yieldingTolerance
	}
	convincing := t.cappedMultiByte >= 2*enoughBits && t.refused <= allowed*t.multiByte
	mostlyBars := 2*t.scorer.inBars >= t.scorer.shownControls()
	return t.against <= allowed*t.support || convincing && (t.Score > 0 || mostlyBars)
}

// fits reports whether the table explains the stream, and there is enough to explain.
func (t *scoredTable) fits() bool {
	return t.consistent() && t.capped >= enoughBits && (t.cappedMultiByte >= enoughBits || t.highShare <= mostHighShare)
}

// yieldsTo reports whether other is named if the two have much the same score.
func (t *scoredTable) yieldsTo(other *scoredTable) bool {
	return t.scorer.hook.Yields && !other.scorer.hook.Yields && other.fits()
}

// rank sorts the tables, the best first. Equal scores keep the catalogue's order, which has
// a family's simplest model first.
func rank(tables []scoredTable) {
	slices.SortStableFunc(tables, func(a, b scoredTable) int { return cmp.Compare(b.Score, a.Score) })
	for i, t := range closeToBest(tables) {
		if tables[0].yieldsTo(&t) {
			copy(tables[1:], tables[:i])
			tables[0] = t
			return
		}
	}
}

// closeToBest returns the best table and those whose scores are too close to it.
// The margin grows with the score, since a longer stream has more stray bytes.
func closeToBest(ranking []scoredTable) []scoredTable {
	margin := max(leastMargin, math.Sqrt(max(ranking[0].Score, 0)))
	n := 1
	for n < len(ranking) && ranking[0].Score-ranking[n].Score < margin {
		n++
	}
	return ranking[:n]
}

// contenders returns the families that the scores cannot tell apart, the best first.
func contenders(ranking []scoredTable) (families []string) {
	for _, t := range closeToBest(ranking) {
		if !t.yieldsTo(&ranking[0]) && !slices.Contains(families, t.Family) {
			families = append(families, t.Family)
		}
	}
	return families
}

func sum(counts []int64) (total int64) {
	for _, n := range counts {
		total += n
	}
	return total
}

func round(bits float64) float64 {
	const tenths = 10
	return math.Round(bits*tenths) / tenths
}
