// Package detect works out which panel a host's bytes are for. It is the detect command,
// and docs/reference/captures.md describes the method.
//
// It parses the bytes with each command table of the catalogue and scores the result, so
// it stores no samples and knows no family. A model's Detect field can refine the guess,
// which is then tried on the emulated panel.
package detect

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

// headSize is how much of a stream's start is kept, to look for frames, foreign
// protocols and parity. The tables score the whole stream.
const headSize = 64 << 10

// Result is the verdict on a capture.
type Result struct {
	Bytes int64 `json:"bytes"`
	// Line is nil unless [Detector.SetLine] was called.
	Line *traffic.Line `json:"line,omitempty"`
	// Guess is nil if no panel can be named, and then Inconclusive says why.
	Guess        *Guess        `json:"guess"`
	Inconclusive *Inconclusive `json:"doubt,omitempty"`
	// Ranking has every command table, the best first.
	Ranking []Candidate `json:"ranking"`
}

// Guess is a model with the settings that the capture needs.
type Guess struct {
	Model    string   `json:"model"`
	Settings []string `json:"settings,omitempty"` // NAME=VALUE
	Title    string   `json:"title"`
	// Notes say why this model of the family was chosen, and what remains unknown.
	Notes []string `json:"notes,omitempty"`
}

// String returns the guess as command-line arguments.
func (g *Guess) String() string {
	return strings.Join(append([]string{g.Model}, g.Settings...), " --set ")
}

// Candidate is the evidence for and against one command table.
type Candidate struct {
	Family  string     `json:"family"`
	Table   string     `json:"table"`
	Score   float64    `json:"score"` // the sum of the bits below
	For     []Evidence `json:"for"`
	Against []Evidence `json:"against"`
	// Guess is the best model and settings if this table is the right one. It is never nil.
	// Two tables of one family may lead to the same guess.
	Guess *Guess `json:"-"`
}

// Evidence is one kind of command or fault that was seen.
type Evidence struct {
	What  string  `json:"what"`
	Count int64   `json:"count"`
	Bits  float64 `json:"bits"` // for all of them; negative if they count against the table
}

// Detector reads a stream in constant memory. How the stream is cut into chunks
// changes nothing.
type Detector struct {
	// MayBeHex says that the bytes come straight from a file, which may be a hex dump.
	MayBeHex bool

	scorers       []*scorer
	line          *traffic.Line
	head          []byte
	bytes, marked int64
}

// New returns a detector that has seen nothing.
func New() *Detector { return newDetector(protocols()) }

func newDetector(protocols []*protocol) *Detector {
	d := &Detector{}
	for _, p := range protocols {
		d.scorers = append(d.scorers, newScorer(p))
	}
	return d
}

// SetLine gives the line's settings, at any time before [Detector.Result]. A Baud of 0 and
// an empty Format stand for unknown ones.
func (d *Detector) SetLine(line traffic.Line) { d.line = &line }

// Add reads the host's next bytes. A ninth bit may be escaped as FF 00 X.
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

// Result returns the verdict on the bytes so far.
func (d *Detector) Result() Result {
	ranking := make([]scoredTable, len(d.scorers))
	for i, s := range d.scorers {
		ranking[i] = s.score()
	}
	rank(ranking)
	for i := range ranking {
		d.narrow(ranking, &ranking[i])
	}
	r := Result{Bytes: d.bytes, Line: d.line, Inconclusive: d.inconclusive(ranking)}
	for _, c := range ranking {
		r.Ranking = append(r.Ranking, c.Candidate)
	}
	switch {
	case r.Inconclusive == nil:
		r.Guess = ranking[0].Guess
	case r.Inconclusive.Stripped != nil:
		r.Line = r.Inconclusive.Stripped.Line // The bytes have shown that the given format is wrong.
	}
	return r
}
