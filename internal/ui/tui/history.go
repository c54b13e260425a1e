package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/tool/decode"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// bytesColumn is the width that lines up the names of most commands.
const bytesColumn = 26

// loggedWarning identifies a log line that repeats a warning which the traffic already shows.
const loggedWarning = " warning: offset "

// record is a line of the log if text is set, and otherwise an entry of the traffic.
type record struct {
	view.Entry
	text string
}

// history holds the traffic and the log, and the scroll position within them.
type history struct {
	records []record
	seq     int64 // of the last entry taken

	paused       bool
	frozen       []record // the records at the time of the pause
	scrolled     int      // lines scrolled back from the end
	page         int      // lines that PgUp scrolls
	warningsOnly bool
}

func (h *history) add(r record) { h.records = last(append(h.records, r), view.HistoryLength) }

func (h *history) addTraffic(entries []view.Entry) {
	for _, e := range entries {
		h.add(record{Entry: e})
		h.seq = e.Seq
	}
}

func (h *history) addLog(lines []string, hasTraffic bool) {
	for _, line := range lines {
		repeats := hasTraffic && strings.Contains(line, loggedWarning)
		if line != "" && !repeats {
			h.add(record{text: line})
		}
	}
}

func (h *history) togglePause() {
	h.paused, h.frozen, h.scrolled = !h.paused, h.records, 0
}

func (h *history) toggleFilter() { h.warningsOnly, h.scrolled = !h.warningsOnly, 0 }

func (h *history) clear() { h.records, h.frozen, h.scrolled = nil, nil, 0 }

// scroll moves back by the given number of lines, or forward if that is negative. Scrolling back
// pauses the history, and scrolling past the end resumes it.
func (h *history) scroll(lines int) {
	if lines > 0 && !h.paused || lines < 0 && h.paused && h.scrolled == 0 {
		h.togglePause()
	}
	h.scrolled = max(0, h.scrolled+lines)
}

// draw returns up to height lines. It formats only the records that it needs for them.
func (h *history) draw(width, height int) []string {
	records := h.records
	if h.paused {
		records = h.frozen
	}
	var lines []string // the newest first
	for _, r := range slices.Backward(records) {
		if len(lines) >= h.scrolled+height {
			break
		}
		if !h.warningsOnly || len(r.Warnings) > 0 {
			drawn := r.draw(width)
			slices.Reverse(drawn)
			lines = append(lines, drawn...)
		}
	}
	h.page, h.scrolled = max(1, height-1), min(h.scrolled, max(0, len(lines)-height))
	lines = lines[h.scrolled:min(len(lines), h.scrolled+height)]
	slices.Reverse(lines)
	return lines
}

func (r record) draw(width int) []string {
	if r.text != "" {
		return wrapAfter(faint.Render("      log "), sanitize(r.text), width)
	}
	arrow, text := ">", pad(sanitize(r.Bytes), bytesColumn)+" "+sanitize(r.Name)
	switch {
	case r.FromPanel:
		arrow = "<"
	case r.Bytes == "":
		arrow, text = " ", sanitize(strings.TrimSpace(r.Name+" "+r.Detail))
	}
	for _, p := range r.Params {
		text += fmt.Sprintf(" %s=%d", sanitize(p.Name), p.Value)
	}
	seconds := (time.Duration(r.Millis) * time.Millisecond).Seconds()
	stamp := fmt.Sprintf("%9.3f ", seconds)
	var lines []string
	lead := faint.Render(stamp)
	if r.Bytes != "" || r.Name != decode.NameWarning {
		lines, lead = wrapAfter(lead+arrow+" ", text, width), pad("", len(stamp))
	}
	for _, warning := range r.Warnings {
		lines = append(lines, wrapAfter(lead+alarming.Render("! "), sanitize(warning), width)...)
	}
	return lines
}
