package detect

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// narrow picks the model and settings within the family of the first case.
func narrow(cases []hearing, head []byte) *Guess {
	best := &cases[0]
	of := func(table *wire.Table) *hearing {
		return &cases[slices.IndexFunc(cases, func(h hearing) bool { return h.scorer.table == table })]
	}
	g := &Guess{}
	g.choose(best.scorer.models[0])
	switch best.scorer.table {
	case kubecmd.EscPos, kubecmd.CD5220:
		g.narrowKUBE(best, of(kubecmd.EscPos).Score == of(kubecmd.CD5220).Score)
	case qtermcmd.II, qtermcmd.IV:
		g.narrowQTERM(of(qtermcmd.II), of(qtermcmd.IV), head)
	case qtpcmd.Table:
		g.narrowSize(best.scorer)
		g.narrowCalls(best.scorer)
	}
	return g
}

func (g *Guess) choose(m *device.Model) { g.Model, g.Title = m.Name, m.Title }

func (g *Guess) notef(format string, args ...any) {
	g.Notes = append(g.Notes, fmt.Sprintf(format, args...))
}

func (g *Guess) narrowKUBE(best *hearing, tied bool) {
	if tied {
		g.notef("Both emulations fit equally well.")
	} else {
		g.Settings = []string{"emulation=" + best.Table}
	}
	if len(best.scorer.printed) > 0 && best.scorer.displaySelected {
		g.notef("The host also selects a printer behind the display: see run --aux.")
	}
}

func (g *Guess) narrowQTERM(ii, iv *hearing, head []byte) {
	units := packetAddresses(head)
	if iv.Score <= ii.Score && len(units) == 0 {
		g.notef("No command of the QTERM-IV and no multidrop address was seen; a qterm4 or qterm-p40 takes these bytes too.")
		return
	}
	g.choose(iv.scorer.models[0])
	if iv.Score > ii.Score {
		g.notef("It has commands that the QTERM-II lacks.")
	}
	if len(units) > 0 {
		g.address("multidrop", "%d", units)
	}
	g.notef("A qterm-p40 takes the same bytes.")
}

// packetAddresses counts the packets for each unit, if data is multidrop traffic (IV 4.4).
func packetAddresses(data []byte) map[int]int64 {
	const leastPackets, agreement = 2, 0.9
	packets := bytes.Split(data, []byte{qtermcmd.DefaultEOP})
	units := map[int]int64{}
	var all, addressed, withCommand float64
	for i, p := range packets {
		if len(p) < qtermcmd.AddressDigits {
			continue
		}
		unit, err := strconv.ParseUint(string(p[:qtermcmd.AddressDigits]), 10, 8)
		if err == nil || i > 0 { // the first may be cut
			all++
		}
		if err != nil {
			continue
		}
		addressed++
		if unit != qtermcmd.Broadcast {
			units[int(unit)]++
		}
		// Rows of text may begin with two digits too, but seldom end there.
		if rest := p[qtermcmd.AddressDigits:]; len(rest) == 0 || rest[0] == wire.ESC {
			withCommand++
		}
	}
	if withCommand < leastPackets || addressed < agreement*all {
		return nil
	}
	return units
}

// narrowSize picks the first model on which the fewest cursor positions are off the screen.
func (g *Guess) narrowSize(s *scorer) {
	misses := func(m *device.Model) (n int64) {
		for row := range s.positions {
			if row < m.Rows {
				n += sum(s.positions[row][m.Cols:])
			} else {
				n += sum(s.positions[row][:])
			}
		}
		return n
	}
	best := slices.MinFunc(s.models, func(a, b *device.Model) int { return cmp.Compare(misses(a), misses(b)) })
	g.choose(best)
	var others []string
	for _, m := range s.models {
		if m != best && misses(m) == misses(best) {
			others = append(others, m.Name)
		}
	}
	switch off := misses(best); {
	case s.commands[slices.Index(s.table.Commands, qtpcmd.MoveTo)] == 0:
		g.notef("No cursor position was seen, so the size is open: count the real panel's rows and columns.")
	case off > 0:
		g.notef("The cursor positions fit %d rows of %d best, with %d off the screen.", best.Rows, best.Cols, off)
	default:
		g.notef("The smallest display that holds every cursor position has %d rows of %d.", best.Rows, best.Cols)
	}
	if len(others) > 0 {
		g.notef("These fit as well: %s.", strings.Join(others, ", "))
	}
}

func (g *Guess) narrowCalls(s *scorer) {
	// A parameter of FFh may be followed by a 0 now and then.
	const leastCalls, mostBytesInCall = 2, 256
	if calls := sum(s.addresses[:]); calls < leastCalls || s.offset > calls*mostBytesInCall {
		return
	}
	units := map[int]int64{}
	for address, n := range s.addresses {
		if n > 0 {
			units[address] = n
		}
	}
	g.address("master-slave", "0x%02X", units)
}

// address sets a bus mode, with the address of the unit that is called most.
func (g *Guess) address(mode, spelling string, calls map[int]int64) {
	var list []string
	busiest := -1
	for _, unit := range slices.Sorted(maps.Keys(calls)) {
		list = append(list, fmt.Sprintf(spelling+" (%s)", unit, plural(calls[unit], "time")))
		if calls[unit] > calls[busiest] {
			busiest = unit
		}
	}
	g.Settings = []string{"mode=" + mode, "address=" + fmt.Sprintf(spelling, busiest)}
	g.notef("The host uses %s mode, and calls %s.", mode, strings.Join(list, ", "))
}
