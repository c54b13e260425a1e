package logic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/logic/samples"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

const (
	// maxChannels is the most channels that are searched for serial lines.
	maxChannels = 1024
	// maxLines is the most that are decoded together.
	maxLines = 64
	// maxListed is the most names that one message lists.
	maxListed = 16
)

// line is one channel, with what has been found of it.
type line struct {
	name    string
	channel int32 // its place in the survey
	trace   *trace
	best    *trial
	verdict verdict
	seen    string // what it looks like

	baud int
	formatChoice
}

// framing returns what the receiver for the line must know.
func (l *line) framing() framing {
	return framing{bit: l.best.bit, length: l.length(), inverted: l.best.inverted, format: l.format}
}

// settings returns the line's settings as they are reported.
func (l *line) settings() traffic.Line {
	s := traffic.Line{Baud: l.baud, Inverted: l.best.inverted, NinthBit: l.ninthBit}
	if l.decided {
		s.Format = l.Format.String()
		return s
	}
	for _, f := range append([]format{l.format}, l.others...) {
		if !slices.Contains(s.Formats, f.Format.String()) {
			s.Formats = append(s.Formats, f.Format.String())
		}
	}
	return s
}

// finder chooses the channels to decode, and their settings.
type finder struct {
	file   samples.File
	given  constraints
	warnf  func(format string, args ...any)
	survey *survey
}

// find returns the lines on the named channels, or on all if there are no names.
func (f *finder) find(names []string) ([]*line, error) {
	groups, err := f.channelGroups(names)
	if err != nil {
		return nil, err
	}
	var lines, rejected []*line
	for _, group := range groups {
		if len(lines) > 0 || len(group) == 0 || len(group) > maxChannels && len(rejected) > 0 {
			continue
		}
		all, err := f.examine(group)
		if err != nil {
			return nil, err
		}
		lines = f.accept(all, len(names) > 0)
		rejected = append(rejected, slices.DeleteFunc(all, func(l *line) bool { return slices.Contains(lines, l) })...)
	}
	if len(lines) == 0 {
		return nil, noSerialLine(rejected)
	}
	if len(lines) > maxLines {
		return nil, fmt.Errorf("%d channels carry a serial line, and the limit is %d: choose some with --channel",
			len(lines), maxLines)
	}
	f.chooseFormats(lines)
	if len(names) == 0 {
		rejected = slices.DeleteFunc(rejected, func(l *line) bool { return l.trace.edges < 2 })
		lines, err = f.dropRepeats(lines)
	}
	f.report(lines, rejected)
	return lines, err
}

// channelGroups returns the channels to search. A group is searched only if those before it have
// no serial line, so that a simulation's registers are not taken for its wires.
func (f *finder) channelGroups(names []string) ([][]int, error) {
	var wires, vectorBits []int
	for i, channel := range f.file.Channels() {
		if channel.InVector {
			vectorBits = append(vectorBits, i)
		} else {
			wires = append(wires, i)
		}
	}
	if len(wires)+len(vectorBits) == 0 {
		return nil, errors.New("the capture has no logic channels")
	}
	if len(names) == 0 {
		return [][]int{wires, vectorBits}, nil
	}
	var named []int
	for _, name := range names {
		i, err := lookUp(f.file.Channels(), name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(named, i) {
			named = append(named, i)
		}
	}
	return [][]int{named}, nil
}

// lookUp returns the index of the channel with a name. Letter case counts only if it has to.
func lookUp(channels []samples.Channel, name string) (int, error) {
	var all, matching []string
	found := 0
	for i, channel := range channels {
		if channel.Name == name {
			return i, nil
		}
		all = append(all, channel.Name)
		matches := func(s string) bool { return strings.EqualFold(s, name) }
		lastPart := channel.Name[strings.LastIndexByte(channel.Name, '.')+1:]
		if matches(channel.Name) || matches(lastPart) || slices.ContainsFunc(channel.Aliases, matches) {
			found, matching = i, append(matching, channel.Name)
		}
	}
	switch {
	case len(matching) == 1:
		return found, nil
	case len(matching) > 1:
		return 0, fmt.Errorf("the channel %q could be any of %s", name, list(matching, ", "))
	}
	return 0, suggest.Refuse("channel", name, suggest.Nearest(name, all), shorten(all))
}

// examine reads some channels, and judges each.
func (f *finder) examine(channels []int) (all []*line, err error) {
	if len(channels) > maxChannels {
		return nil, fmt.Errorf("the capture has %d channels, and at most %d are searched: choose some with --channel",
			len(channels), maxChannels)
	}
	f.survey, err = newSurvey(f.file, channels)
	if err != nil {
		return nil, err
	}
	for i, channel := range channels {
		l := &line{name: f.file.Channels()[channel].Name, channel: int32(i), trace: &f.survey.traces[i]}
		f.fit(l, f.given)
		all = append(all, l)
	}
	return all, nil
}

// fit finds a line's rate and polarity, and judges it.
func (f *finder) fit(l *line, given constraints) {
	if l.trace.edges > 0 {
		l.best = l.trace.bestTrial(given, f.file.Resolution())
	}
	l.verdict, l.seen = l.trace.judge(l.best, given, f.file.Resolution())
	l.baud = given.baud
	if l.best != nil && given.baud == 0 {
		l.baud, _ = nominalRate(l.best.bit)
	}
}

// accept returns the lines to decode. named says that the user has chosen the channels.
func (f *finder) accept(all []*line, named bool) []*line {
	leader := slices.MaxFunc(all, byEvidence)
	var lines []*line
	for _, l := range all {
		if leader.verdict == serial && l.verdict != serial && f.follows(l, leader) {
			l.verdict = serial
		}
		accepted := l.verdict == serial || l.verdict == possible && (named || leader.verdict == possible)
		if accepted || (named || leader.verdict == notSerial) && f.obeys(l, named) {
			lines = append(lines, l)
		}
	}
	return lines
}

// byEvidence orders lines by how much they show of their settings.
func byEvidence(a, b *line) int {
	if a.best == nil || b.best == nil || a.verdict != b.verdict {
		return cmp.Compare(a.verdict, b.verdict)
	}
	return cmp.Compare(a.best.edges, b.best.edges)
}

// follows reports whether a channel that says too little alone, such as a panel that sends one
// key, is without fault at the rate of the leader. If so, it takes that rate.
func (f *finder) follows(l, leader *line) bool {
	if l.trace.edges < 2 || l.trace.edges > 2*convincingEdges {
		return false
	}
	given, follower := f.given, *l
	given.baud = leader.baud
	f.fit(&follower, given)
	t := follower.best
	faultless := t.sound > 0 && t.sound == t.characters && t.glitches <= t.sound
	if !faultless || t.varied == 0 && t.inverted != leader.best.inverted {
		return false
	}
	*l = follower
	return true
}

// obeys reports whether a channel is decoded although it does not fit the given settings. It is
// if it fits others, or if the user has given both the channel and the rate.
func (f *finder) obeys(l *line, named bool) bool {
	if l.best == nil || f.given == (constraints{}) {
		return false
	}
	free := line{trace: l.trace}
	f.fit(&free, constraints{})
	if free.verdict != serial {
		return named && f.given.baud > 0
	}
	polarity := "normal"
	if free.best.inverted {
		polarity = "inverted"
	}
	f.warnf("channel %s does not fit the given settings; it looks like %d baud, %v, with %s polarity",
		l.name, free.baud, free.trace.chooseFormat(free.best.framing, constraints{}).format, polarity)
	return true
}

// chooseFormats finds each line's format. Both sides of a cable use the same one, so a side
// that leaves a doubt takes it from the side that says most.
func (f *finder) chooseFormats(lines []*line) {
	for _, l := range lines {
		l.formatChoice = l.trace.chooseFormat(l.best.framing, f.given)
	}
	leader := slices.MaxFunc(lines, byEvidence)
	for _, l := range lines {
		if l == leader || l.baud != leader.baud {
			continue
		}
		if leader.decided && (l.format == leader.format || slices.Contains(l.others, leader.format)) {
			l.formatChoice = formatChoice{format: leader.format, decided: true}
		}
	}
}

// report warns of each doubt that is left.
func (f *finder) report(lines, rejected []*line) {
	if f.survey.cutShort {
		f.warnf("%v", samples.ErrCutShort)
	}
	if len(rejected) > 0 {
		f.warnf("left out as no serial line: %s", describe(rejected))
	}
	for _, l := range lines {
		const notable = 0.025
		if off := clockError(l.best.bit, l.baud); math.Abs(off) > notable {
			f.warnf("channel %s runs at %.0f baud, %+.1f%% from %d", l.name, 1/l.best.bit, 100*off, l.baud)
		}
		if l.verdict == possible && f.given.baud == 0 {
			f.warnf("channel %s has too few characters to be sure of %d baud; --baud sets the rate", l.name, l.baud)
		}
		if len(l.others) > 0 {
			var others []string
			for _, other := range l.others {
				others = append(others, other.String())
			}
			f.warnf("channel %s is read as %v, but also fits %s; --line-format and --ninth-bit choose",
				l.name, l.format, strings.Join(others, ", "))
		}
	}
}

func noSerialLine(all []*line) error {
	return fmt.Errorf("no channel carries a serial line: %s. To decode one anyway, give --channel and --baud",
		describe(all))
}

// describe says what was seen on some channels. Those that look alike share an entry, and the
// busiest come first.
func describe(lines []*line) string {
	lines = slices.Clone(lines)
	slices.SortStableFunc(lines, func(a, b *line) int { return cmp.Compare(b.trace.edges, a.trace.edges) })
	var entries []string
	names := make(map[string][]string)
	for _, l := range lines {
		if names[l.seen] == nil {
			entries = append(entries, l.seen)
		}
		names[l.seen] = append(names[l.seen], l.name)
	}
	for i, seen := range entries {
		entries[i] = fmt.Sprintf("%s (%s)", list(names[seen], ", "), seen)
	}
	return list(entries, "; ")
}

func list(items []string, separator string) string { return strings.Join(shorten(items), separator) }

func shorten(items []string) []string {
	if len(items) <= maxListed {
		return items
	}
	return append(items[:maxListed:maxListed], "and "+strconv.Itoa(len(items)-maxListed)+" more")
}
