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

// loggedWarning is in the log's copy of a warning that the traffic has too.
const loggedWarning = " warning: offset "

// record is an entry of the traffic or, if it has text, a line of the log.
type record struct {
	view.Entry
	text string
}

// history is the traffic and the log, and which part of them is in sight.
type history struct {
	records []record
	seq     int64 // of the last entry taken

	paused       bool
	frozen       []record // what there was at the pause
	back         int      // lines scrolled
	page         int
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
	h.paused, h.frozen, h.back = !h.paused, h.records, 0
}

func (h *history) toggleFilter() { h.warningsOnly, h.back = !h.warningsOnly, 0 }

func (h *history) clear() { h.records, h.frozen, h.back = nil, nil, 0 }

// scroll pauses on the way back, and goes on when it is pushed past the end.
func (h *history) scroll(back int) {
	if back > 0 && !h.paused || back < 0 && h.paused && h.back == 0 {
		h.togglePause()
	}
	h.back = max(0, h.back+back)
}

// draw returns up to height lines, and formats no more records than those need.
func (h *history) draw(width, height int) []string {
	records := h.records
	if h.paused {
		records = h.frozen
	}
	var lines []string // the newest first
	for _, r := range slices.Backward(records) {
		if len(lines) >= h.back+height {
			break
		}
		if !h.warningsOnly || len(r.Warnings) > 0 {
			drawn := r.draw(width)
			slices.Reverse(drawn)
			lines = append(lines, drawn...)
		}
	}
	h.page, h.back = max(1, height-1), min(h.back, max(0, len(lines)-height))
	lines = lines[h.back:min(len(lines), h.back+height)]
	slices.Reverse(lines)
	return lines
}

func (r record) draw(width int) []string {
	if r.text != "" {
		return hang(faint.Render("      log "), safe(r.text), width)
	}
	arrow, text := ">", pad(safe(r.Bytes), bytesColumn)+" "+safe(r.Name)
	switch {
	case r.FromPanel:
		arrow = "<"
	case r.Bytes == "":
		arrow, text = " ", safe(strings.TrimSpace(r.Name+" "+r.Detail))
	}
	for _, p := range r.Params {
		text += fmt.Sprintf(" %s=%d", safe(p.Name), p.Value)
	}
	seconds := (time.Duration(r.Millis) * time.Millisecond).Seconds()
	stamp := fmt.Sprintf("%9.3f ", seconds)
	var lines []string
	lead := faint.Render(stamp)
	if r.Bytes != "" || r.Name != decode.NameWarning {
		lines, lead = hang(lead+arrow+" ", text, width), pad("", len(stamp))
	}
	for _, warning := range r.Warnings {
		lines = append(lines, hang(lead+alarming.Render("! "), safe(warning), width)...)
	}
	return lines
}
