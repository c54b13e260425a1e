package bridge

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
)

// CautionPolicy says which of the emulated panel's cautions the real one shows.
type CautionPolicy string

// The policies. The zero value is [AutoCautions].
const (
	// AutoCautions leaves out those that a host which connects for each message raises all day.
	AutoCautions CautionPolicy = "auto"
	AllCautions  CautionPolicy = "all"
	NoCautions   CautionPolicy = "off"
)

const (
	noticeTick = 250 * time.Millisecond
	// noticeTime is how long a notice stands. A caution's then gives way to the host's text for as long.
	noticeTime = 2 * time.Second
	// noHostDelay lets a host connect again unremarked.
	noHostDelay = 2 * time.Second
	// steadyTime is how long a connection lasts before its host counts as one that stays.
	steadyTime = 5 * time.Second
	// incompleteTime ends that notice on a panel without keys, where nobody can answer it.
	incompleteTime = time.Minute
)

// The texts fit the narrowest panel.
const (
	keyNotSent = "! KEY NOT SENT"
	keyInDoubt = "! KEY MAY BE LOST"
)

var (
	stoppedText  = []string{"BRIDGE STOPPED", "No live data"}
	cautionTexts = map[panel.CautionKind]string{
		panel.NoHost: "! NO HOST", panel.Silent: "! HOST IS SILENT",
		panel.State: "! EEPROM FAULT", panel.Incomplete: "! SCREEN INCOMPLETE",
	}
)

// notice is a row of the bridge's own on the real panel. The zero notice is none.
type notice struct {
	text string
	beep bool
}

// layOver puts the notice in the lowest blank row, or else in the last.
func (n notice) layOver(grid [][]rune) {
	if n.text == "" {
		return
	}
	target := grid[len(grid)-1]
	for _, row := range grid {
		if !slices.ContainsFunc(row, func(r rune) bool { return r != ' ' }) {
			target = row
		}
	}
	copy(target, slices.Concat([]rune(n.text), slices.Repeat([]rune{' '}, len(target))))
}

// notices decides what the operator at the real panel is told. It is safe for concurrent use.
type notices struct {
	policy             CautionPolicy
	hostCalls, hasKeys bool

	mu       sync.Mutex
	key      notice // it beeps until it has been shown
	keyUntil time.Time
	lostKeys int64

	line      line.Status // as last seen
	changedAt time.Time   // when the host came or went
	hostStays bool

	cautionsSince time.Time // zero while none is shown
	// incompleteAt is when that notice was first shown, and answered that a key has followed.
	incompleteAt time.Time
	answered     bool
}

func newNotices(o Options) *notices {
	return &notices{
		policy: o.Cautions, hostCalls: o.HostCalls, hasKeys: o.To.Model().Keys != nil, changedAt: time.Now(),
	}
}

func (n *notices) aboutKey(text string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.key = notice{text, true}
}

// keyCrossed takes a key as a sign that its operator has seen the screen.
func (n *notices) keyCrossed() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.answered = !n.incompleteAt.IsZero()
}

// due returns the notice that the real panel should show now.
func (n *notices) due(status panel.Status, now time.Time) notice {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.followHost(status, now)
	// The count also has the keys that a polled panel has kept for too long.
	if status.LostKeys > n.lostKeys && n.hasKeys && !n.key.beep && !now.Before(n.keyUntil) {
		n.key = notice{keyInDoubt, true}
	}
	n.lostKeys = status.LostKeys
	caution := n.caution(status.Cautions, now)
	if n.key.beep || now.Before(n.keyUntil) {
		return n.key
	}
	return notice{text: caution}
}

// shown starts a notice's time, so that an outage cannot use it up.
func (n *notices) shown(what notice, now time.Time) {
	n.mu.Lock()
	defer n.mu.Unlock()
	switch {
	case what.beep && what == n.key:
		n.key.beep, n.keyUntil = false, now.Add(noticeTime)
	case what.text == cautionTexts[panel.Incomplete] && n.incompleteAt.IsZero():
		n.incompleteAt = now
	}
}

func (n *notices) followHost(status panel.Status, now time.Time) {
	was, is := n.line, status.Line
	lasted := was.Connected && now.Sub(n.changedAt) >= steadyTime
	switch {
	case is.Connected != was.Connected || is.Reconnects != was.Reconnects:
		n.changedAt, n.hostStays = now, lasted
	case lasted:
		n.hostStays = true
	}
	n.line = is
}

// caution returns each caution's text in turn, with "" for the host's text between them.
func (n *notices) caution(cautions []panel.Caution, now time.Time) string {
	if !slices.ContainsFunc(cautions, func(c panel.Caution) bool { return c.Kind == panel.Incomplete }) {
		n.incompleteAt, n.answered = time.Time{}, false
	}
	var texts []string
	for _, c := range cautions {
		if n.shows(c.Kind, now) {
			texts = append(texts, cmp.Or(cautionTexts[c.Kind], "! SEE THE PAGE"))
		}
	}
	if len(texts) == 0 {
		n.cautionsSince = time.Time{}
		return ""
	}
	n.cautionsSince = cmp.Or(n.cautionsSince, now)
	turn := int(now.Sub(n.cautionsSince) / noticeTime)
	if turn%2 == 1 {
		return ""
	}
	return texts[turn/2%len(texts)]
}

func (n *notices) shows(kind panel.CautionKind, now time.Time) bool {
	lineCounts := n.policy == AllCautions || !n.hostCalls || n.hostStays
	switch {
	case n.policy == NoCautions:
		return false
	case kind == panel.NoHost:
		return lineCounts && now.Sub(n.changedAt) >= noHostDelay
	case kind == panel.Incomplete:
		expired := !n.hasKeys && n.policy != AllCautions && now.Sub(cmp.Or(n.incompleteAt, now)) >= incompleteTime
		return lineCounts && !n.answered && !expired
	}
	return true
}
