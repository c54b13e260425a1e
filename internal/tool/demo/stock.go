package demo

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The stock count programs these codes into the keys that are not digits.
const (
	stockPrevious, stockNext, stockTotals, stockHelp = '<', '>', 'T', '?'
	stockMore, stockLess, stockBoxMore, stockBoxLess = '+', '-', 'B', 'b'
	stockAsBook, stockRecount, stockNew              = '=', 'R', 'N'
)

var stockKeypad = qtpKeypad{
	{{stockPrevious, "Prev"}, {stockNext, "Next"}, {stockTotals, "Totals"}, {stockHelp, "Help"}},
	{{'7', "7"}, {'8', "8"}, {'9', "9"}, {stockMore, "+1"}},
	{{'4', "4"}, {'5', "5"}, {'6', "6"}, {stockLess, "-1"}},
	{{'1', "1"}, {'2', "2"}, {'3', "3"}, {stockBoxMore, "+10"}},
	{{wire.ESC, "Cancel"}, {'0', "0"}, {wire.BS, "Delete"}, {stockBoxLess, "-10"}},
	{{stockNew, "New"}, {stockRecount, "Recount"}, {stockAsBook, "As book"}, {wire.CR, "Enter"}},
}

const countDigits, mostPieces, boxSize = 3, 999, 10

var stockSteps = map[byte]int{stockMore: 1, stockLess: -1, stockBoxMore: boxSize, stockBoxLess: -boxSize}

type item struct {
	name        string
	book, count int // the quantity on record, and the quantity on the shelf
	counted     bool
}

// stockCount is a program that asks for the quantity of each item on a shelf.
type stockCount struct {
	items   []item
	current int
	totals  bool // the totals are shown instead of the current item

	entry  entry
	notice notice
}

func newStockCount() *stockCount {
	return &stockCount{items: []item{
		{name: "Bolt M8x40", book: 120}, {name: "Nut M8", book: 250}, {name: "Bearing 6204", book: 16},
		{name: "V-belt A42", book: 7}, {name: "Fuse 10A", book: 48},
	}}
}

func (s *stockCount) press(pressed host.Key) {
	key := pressed.Code
	s.notice.clear()
	s.totals = key == stockTotals && !s.totals
	switch it := &s.items[s.current]; key {
	case stockTotals:
	case stockPrevious:
		s.move(-1)
	case stockNext:
		s.move(1)
	case stockHelp:
		s.notice.help("Digits, then Enter", "+1, +10: tally", "As book: no change", "New: start again")
	case stockAsBook:
		s.record(it.book)
	case stockRecount:
		it.count, it.counted, s.entry = 0, false, ""
		s.notice.show("Count it again")
	case stockNew:
		s.items, s.current, s.entry = newStockCount().items, 0, ""
		s.notice.show("New count started")
	case stockMore, stockLess, stockBoxMore, stockBoxLess:
		s.tally(it, stockSteps[key])
	default:
		s.edit(key)
	}
}

func (s *stockCount) edit(key byte) {
	switch {
	case s.entry.edit(key, countDigits, &s.notice, "Three digits at most"):
	case key == wire.ESC:
		s.entry = ""
		s.notice.show("Count unchanged")
	case key == wire.CR:
		if count, ok := s.entry.take(); ok {
			s.record(count)
		} else {
			s.notice.refuse("Type a count first")
		}
	}
}

func (s *stockCount) move(step int) {
	s.current, s.entry = (s.current+step+len(s.items))%len(s.items), ""
}

func (s *stockCount) tally(it *item, step int) {
	if count := it.count + step; count >= 0 && count <= mostPieces {
		it.count, it.counted, s.entry = count, true, ""
		return
	}
	s.notice.refuse(fmt.Sprintf("A count is 0 to %d", mostPieces))
}

// record stores a count and moves to the next item, or to the totals once every item is counted.
func (s *stockCount) record(count int) {
	s.items[s.current].count, s.items[s.current].counted = count, true
	s.notice.show(fmt.Sprintf("Item %d: %d counted", s.current+1, count))
	s.move(1)
	s.totals = !slices.ContainsFunc(s.items, func(it item) bool { return !it.counted })
}

func (s *stockCount) tick() { s.notice.tick() }

func (s *stockCount) frame() frame {
	if s.totals {
		return frame{rows: s.totalRows(), beeps: s.notice.beeps}
	}
	it := s.items[s.current]
	label, count := "Counted", s.entry.withCursor()
	if it.counted && s.entry == "" {
		label, count = fmt.Sprintf("Counted (%+d)", it.count-it.book), strconv.Itoa(it.count)
	}
	return frame{beeps: s.notice.beeps, rows: []string{
		justify(it.name, fmt.Sprintf("%d/%d", s.current+1, len(s.items))),
		justify("In the books", strconv.Itoa(it.book)),
		justify(label, count),
		s.notice.or("Type a count, Enter"),
	}}
}

func (s *stockCount) totalRows() []string {
	var done, pieces, book int
	for _, it := range s.items {
		if it.counted {
			done, pieces, book = done+1, pieces+it.count, book+it.book
		}
	}
	return []string{
		justify("TOTALS", fmt.Sprintf("%d of %d items", done, len(s.items))),
		justify("Pieces", strconv.Itoa(pieces)),
		justify("Difference", fmt.Sprintf("%+d", pieces-book)),
		s.notice.or("Totals goes back"),
	}
}
