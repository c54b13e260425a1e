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
	// AutoCautions hides the cautions that are normal for a host that connects anew for each message.
	AutoCautions CautionPolicy = "auto"
	AllCautions  CautionPolicy = "all"
	NoCautions   CautionPolicy = "off"
)

const (
	noticeTick = 250 * time.Millisecond
	// noticeTime is how long a notice is shown. A caution then alternates with the host's text at this interval.
	noticeTime = 2 * time.Second
	// noHostDelay lets a host reconnect without a notice.
	noHostDelay = 2 * time.Second
	// longConnection is how long a host must stay connected to count as persistent.
	longConnection = 5 * time.Second
	// incompleteTime ends the "incomplete" notice on a panel without keys, where nobody can acknowledge it.
	incompleteTime = time.Minute
)

// A narrow panel cuts a text off, so each says the main thing first.
const (
	keyNotSent   = "! KEY NOT SENT"
	keyMayBeLost = "! KEY MAY BE LOST"
)

var (
	stoppedText  = []string{"BRIDGE STOPPED", "No live data"}
	cautionTexts = map[panel.CautionKind]string{
		panel.NoHost: "! NO HOST", panel.Silent: "! HOST IS SILENT",
		panel.State: "! EEPROM FAULT", panel.Incomplete: "! SCREEN INCOMPLETE",
		panel.KeysUnconfirmed: "! KEYS NOT CHECKED",
	}
)

// notice is a row of text that the bridge itself shows on the real panel. The zero value means no notice.
type notice struct {
	text string
	beep bool
}

// overlay writes the notice over the lowest blank row, or else over the last row.
func (n notice) overlay(grid [][]rune) {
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

// notices decides which notice the real panel shows. It is safe for concurrent use.
type notices struct {
	policy                CautionPolicy
	hostConnects, hasKeys bool

	mu       sync.Mutex
	key      notice // the latest notice about a key; beep is set until it has been shown
	keyUntil time.Time
	lostKeys int64

	line             line.Status // as last seen
	changedAt        time.Time   // when the host last connected or disconnected
	hostIsPersistent bool

	cautionsSince time.Time // zero while none is shown
	// incompleteAt is when the "incomplete" notice first showed. A key after that sets acknowledged.
	incompleteAt time.Time
	acknowledged bool
}

func newNotices(o Options) *notices {
	return &notices{
		policy: o.Cautions, hostConnects: o.HostConnects, hasKeys: o.To.Model().Keys != nil, changedAt: time.Now(),
	}
}

func (n *notices) setKeyNotice(text string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.key = notice{text, true}
}

// keyForwarded acknowledges the "incomplete" notice, since an operator who presses a key has seen it.
func (n *notices) keyForwarded() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.acknowledged = !n.incompleteAt.IsZero()
}

// due returns the notice that the real panel should show now.
func (n *notices) due(status panel.Status, now time.Time) notice {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.trackHost(status, now)
	// LostKeys also counts keys that expired in a polled panel after awaitOutcome stopped waiting.
	if status.LostKeys > n.lostKeys && n.hasKeys && !n.key.beep && !now.Before(n.keyUntil) {
		n.key = notice{keyMayBeLost, true}
	}
	n.lostKeys = status.LostKeys
	caution := n.caution(status.Cautions, now)
	if n.key.beep || now.Before(n.keyUntil) {
		return n.key
	}
	return notice{text: caution}
}

// shown starts a notice's timer once it has been drawn, so that it cannot expire during an outage.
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

func (n *notices) trackHost(status panel.Status, now time.Time) {
	was, is := n.line, status.Line
	lasted := was.Connected && now.Sub(n.changedAt) >= longConnection
	switch {
	case is.Connected != was.Connected || is.Reconnects != was.Reconnects:
		n.changedAt, n.hostIsPersistent = now, lasted
	case lasted:
		n.hostIsPersistent = true
	}
	n.line = is
}

// caution cycles through the cautions' texts, and returns "" between them so that the host's text shows.
func (n *notices) caution(cautions []panel.Caution, now time.Time) string {
	if !slices.ContainsFunc(cautions, func(c panel.Caution) bool { return c.Kind == panel.Incomplete }) {
		n.incompleteAt, n.acknowledged = time.Time{}, false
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
	slot := int(now.Sub(n.cautionsSince) / noticeTime)
	if slot%2 == 1 {
		return ""
	}
	return texts[slot/2%len(texts)]
}

func (n *notices) shows(kind panel.CautionKind, now time.Time) bool {
	connectionMatters := n.policy == AllCautions || !n.hostConnects || n.hostIsPersistent
	switch {
	case n.policy == NoCautions:
		return false
	case kind == panel.KeysUnconfirmed:
		return n.hasKeys
	case kind == panel.NoHost:
		return connectionMatters && now.Sub(n.changedAt) >= noHostDelay
	case kind == panel.Incomplete:
		expired := !n.hasKeys && n.policy != AllCautions && now.Sub(cmp.Or(n.incompleteAt, now)) >= incompleteTime
		return connectionMatters && !n.acknowledged && !expired
	}
	return true
}
