package detect

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// enoughBits is the least evidence on which a panel is named. Toward it a command
	// counts mostRepeats times, so that one control code alone never names a panel.
	enoughBits  = 20
	mostRepeats = 3
	// tolerance is how much may speak against a table, for each bit in its favour.
	tolerance = 0.3
	// mostHighShare is how much of the text may lie beyond ASCII where only single
	// bytes speak for a table: noise is full of both.
	mostHighShare = 0.1
	// leastMargin is how far a family must lead the next.
	leastMargin = 6
	// mostFaults is how many kinds of fault are listed one by one.
	mostFaults = 8
)

// hearing is a candidate, with the sums that decide whether it is believed.
type hearing struct {
	Candidate
	scorer *scorer

	support, objection float64
	// spelled is the support from commands of several bytes, and refused the
	// objection without the control codes that the panel shows.
	spelled, refused float64
	// varied is the support with repeats capped, and sequences is its part from
	// commands of several bytes.
	varied, sequences float64
	highShare         float64
}

func (s *scorer) hear() hearing {
	h := hearing{scorer: s, Candidate: Candidate{Family: s.family, Table: s.table.Name, For: []Evidence{}}}
	for i, c := range s.table.Commands {
		if s.commands[i] == 0 {
			continue
		}
		what := c.Syntax() + ": " + c.Name
		if c.Section == "" {
			what += ", not in the manual for this table"
		}
		if bits := h.credit(what, s.commands[i], s.weights[i]); !isLone(c) {
			h.sequences += bits
			h.spelled += s.weights[i] * float64(s.commands[i])
		}
	}
	if calls := sum(s.addresses[:]); calls > 0 {
		h.credit("an address with its ninth bit set", calls, addressBits)
	}
	slices.SortStableFunc(h.For, func(a, b Evidence) int { return cmp.Compare(b.Bits, a.Bits) })

	h.Against = s.objections()
	for _, e := range h.Against {
		h.objection -= e.Bits
	}
	h.refused = h.objection + controlTextBits*float64(s.shownControls())
	h.highShare = float64(sum(s.text[topBit:])) / float64(max(sum(s.text[:]), 1))
	h.Score = round(h.support - h.objection)
	return h
}

// credit adds evidence in favour, and returns its bits with repeats capped.
func (h *hearing) credit(what string, count int64, weight float64) float64 {
	e := Evidence{What: what, Count: count, Bits: round(weight * float64(count))}
	capped := weight * float64(min(count, mostRepeats))
	h.For = append(h.For, e)
	h.support += e.Bits
	h.varied += capped
	return capped
}

func (s *scorer) objections() []Evidence {
	refused := slices.Collect(maps.Values(s.faults))
	if !s.displaySelected {
		refused = slices.AppendSeq(refused, maps.Values(s.printed))
	}
	list := make([]Evidence, 0, len(refused)+1)
	for _, e := range refused {
		list = append(list, *e)
	}
	if n := s.shownControls(); n > 0 {
		list = append(list, Evidence{What: "a control code that would show as a character", Count: n, Bits: controlTextBits * float64(n)})
	}
	slices.SortFunc(list, func(a, b Evidence) int { return cmp.Or(cmp.Compare(a.Bits, b.Bits), cmp.Compare(a.What, b.What)) })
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

// consistent reports whether little speaks against the table. Between commands that
// are beyond doubt, control codes may be user-defined characters, as in a bar graph.
func (h *hearing) consistent() bool {
	return h.objection <= tolerance*h.support || h.sequences >= 2*enoughBits && h.refused <= tolerance*h.spelled
}

// fits reports whether the table explains the stream, and there is enough to explain.
func (h *hearing) fits() bool {
	return h.consistent() && h.varied >= enoughBits && (h.sequences >= enoughBits || h.highShare <= mostHighShare)
}

// contenders returns the best of the sorted cases' families, and those too close
// to it. The margin grows with the score, as stray bytes do with the stream.
func contenders(cases []hearing) []string {
	margin := max(leastMargin, math.Sqrt(max(cases[0].Score, 0)))
	var families []string
	for _, c := range cases {
		if cases[0].Score-c.Score < margin && !slices.Contains(families, c.Family) {
			families = append(families, c.Family)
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
