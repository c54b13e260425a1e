// Package detect tells from a host's bytes which panel they are meant for. It
// scores each command table of the catalogue, and knows no sample of any.
package detect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/wire"
)

// headSize is how much of a stream's start is kept, to look for frames, foreign
// protocols and parity. The tables score all of it.
const headSize = 64 << 10

// Result is what a capture is taken for.
type Result struct {
	Bytes int64 `json:"bytes"`
	// Guess is nil if the capture does not tell, and then Doubt says why.
	Guess *Guess `json:"guess"`
	Doubt *Doubt `json:"doubt,omitempty"`
	// Ranking has every command table, the best first.
	Ranking []Candidate `json:"ranking"`
}

// Guess is a model with the settings that the capture calls for.
type Guess struct {
	Model    string   `json:"model"`
	Settings []string `json:"settings,omitempty"` // NAME=VALUE
	Title    string   `json:"title"`
	// Notes say what narrows the family down to this, and what stays open.
	Notes []string `json:"notes,omitempty"`
}

// String returns the guess as a command line spells it.
func (g *Guess) String() string {
	return strings.Join(append([]string{g.Model}, g.Settings...), " --set ")
}

// Candidate is the case for and against one command table.
type Candidate struct {
	Family  string     `json:"family"`
	Table   string     `json:"table"`
	Score   float64    `json:"score"` // the sum of the bits below
	For     []Evidence `json:"for"`
	Against []Evidence `json:"against"`
}

// Evidence is one kind of thing that was seen.
type Evidence struct {
	What  string  `json:"what"`
	Count int64   `json:"count"`
	Bits  float64 `json:"bits"` // for all of them; negative if they speak against
}

// Detector reads a stream in constant memory. How the stream is cut into chunks
// changes nothing.
type Detector struct {
	// MayBeHex says that the bytes come straight from a file, which may be a hex dump.
	MayBeHex bool

	scorers       []*scorer
	head          []byte
	bytes, marked int64
}

// New returns a detector that has seen nothing.
func New() *Detector {
	d := &Detector{}
	for _, p := range protocols() {
		d.scorers = append(d.scorers, newScorer(p))
	}
	return d
}

// Add reads the host's next bytes. A ninth bit may be spelled as FF 00 X.
func (d *Detector) Add(c wire.Chunk) {
	d.bytes += int64(len(c.Data))
	if c.Marked {
		d.marked += int64(len(c.Data))
	}
	d.head = append(d.head, c.Data[:min(len(c.Data), headSize-len(d.head))]...)
	for _, s := range d.scorers {
		s.add(c)
	}
}

// Result judges what has been read.
func (d *Detector) Result() Result {
	cases := make([]hearing, len(d.scorers))
	for i, s := range d.scorers {
		cases[i] = s.hear()
	}
	// Among equals the catalogue's order stands, which has a family's plainest first.
	slices.SortStableFunc(cases, func(a, b hearing) int { return cmp.Compare(b.Score, a.Score) })
	r := Result{Bytes: d.bytes, Doubt: d.doubt(cases)}
	for _, c := range cases {
		r.Ranking = append(r.Ranking, c.Candidate)
	}
	if r.Doubt == nil {
		r.Guess = narrow(cases, d.head)
	}
	return r
}
