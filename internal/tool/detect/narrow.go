package detect

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// narrowing is a guess whose family is known, and whose model and settings are being
// chosen. Its exported methods are those of the interface hook.Guess.
type narrowing struct {
	ranking  []scoredTable
	head     []byte
	model    *device.Model
	settings []string
	notes    []string
}

// narrow picks the model and settings for t, which is one of ranking.
func (d *Detector) narrow(ranking []scoredTable, t *scoredTable) {
	s := t.scorer
	n := &narrowing{ranking: ranking, head: d.head, model: s.models[0]}
	if s.hook.Position != nil {
		n.chooseSize(s)
	}
	n.chooseCommandSet(s.table)
	n.chooseAddress(s)
	if len(s.printed) > 0 && s.displaySelected {
		n.Note("The host also selects a printer behind the display: see run --aux.")
	}
	if s.hook.Narrow != nil {
		s.hook.Narrow(n)
	}
	if t == &ranking[0] {
		n.noteRivals()
	}
	if d.line != nil {
		n.applyLine(*d.line)
	}
	t.Guess = &Guess{Model: n.model.Name, Title: n.model.Title, Settings: n.settings, Notes: n.notes}
	t.model = n.model
}

func (n *narrowing) scored(table *wire.Table) *scoredTable {
	return &n.ranking[slices.IndexFunc(n.ranking, func(t scoredTable) bool { return t.scorer.table == table })]
}

func (n *narrowing) Head() []byte                    { return n.head }
func (n *narrowing) Score(table *wire.Table) float64 { return n.scored(table).Score }
func (n *narrowing) Choose(table *wire.Table)        { n.model = n.scored(table).scorer.models[0] }
func (n *narrowing) Note(text string)                { n.notes = append(n.notes, text) }

func (n *narrowing) Set(name, value string) { n.settings = append(n.settings, name+"="+value) }

func (n *narrowing) Commands(table *wire.Table) (seen []*wire.Command) {
	for i, count := range n.scored(table).scorer.commands {
		if count > 0 {
			seen = append(seen, table.Commands[i])
		}
	}
	return seen
}

// noteRivals names the families that fit as well as the best one, but yield to it.
func (n *narrowing) noteRivals() {
	var rivals []string
	for _, t := range closeToBest(n.ranking) {
		if t.yieldsTo(&n.ranking[0]) && !slices.Contains(rivals, t.Family) {
			rivals = append(rivals, t.Family)
		}
	}
	if len(rivals) > 0 {
		n.Note(fmt.Sprintf("The bytes fit the family %s as well.", listed(rivals, "or")))
	}
}

// chooseCommandSet is for a model with several tables. It sets the setting that has
// the best table's name among its values.
func (n *narrowing) chooseCommandSet(best *wire.Table) {
	tables := n.model.Tables
	i := slices.IndexFunc(n.model.Settings, func(s device.Setting) bool { return slices.Contains(s.Values, best.Name) })
	switch {
	case len(tables) == 1 || i < 0:
	case len(tables) == 2 && n.Score(tables[0]) == n.Score(tables[1]):
		n.Note(fmt.Sprintf("Both %ss fit equally well.", n.model.Settings[i].Name))
	default:
		n.settings = append(n.settings, n.model.Settings[i].Name+"="+best.Name)
	}
}

// chooseSize picks the first model on which the fewest cursor positions are off the screen.
func (n *narrowing) chooseSize(s *scorer) {
	off := slices.Min(s.offScreen)
	best := slices.Index(s.offScreen, off)
	n.model = s.models[best]
	size := fmt.Sprintf("%d rows of %d", s.sizes[best].rows, s.sizes[best].cols)
	switch {
	case s.positions == 0:
		n.Note("No cursor position was seen, so the size is open: count the real panel's rows and columns.")
	case off > 0:
		n.Note(fmt.Sprintf("The cursor positions fit %s best, with %d off the screen.", size, off))
	default:
		n.Note(fmt.Sprintf("The smallest display that holds every cursor position has %s.", size))
	}
	var others []string
	for i, m := range s.models {
		if i != best && s.offScreen[i] == off {
			others = append(others, m.Name)
		}
	}
	if len(others) > 0 {
		n.Note(fmt.Sprintf("These fit as well: %s.", strings.Join(others, ", ")))
	}
}

// chooseAddress sets the bus mode if enough bytes have their ninth bit set. A few may be
// chance: a parameter of FFh followed by a 0 looks like the escape for that bit.
func (n *narrowing) chooseAddress(s *scorer) {
	const leastCalls, mostBytesInCall = 2, 256
	calls := sum(s.addresses[:])
	if calls < leastCalls || s.offset > calls*mostBytesInCall {
		return
	}
	units := map[int]int64{}
	for address, count := range s.addresses {
		if count > 0 {
			units[address] = count
		}
	}
	n.OnBus(units)
}

// OnBus takes the address of the unit that is called most.
func (n *narrowing) OnBus(calls map[int]int64) {
	var list []string
	busiest := -1
	for _, unit := range slices.Sorted(maps.Keys(calls)) {
		list = append(list, fmt.Sprintf("%s (%s)", n.formatAddress(unit), plural(calls[unit], "time")))
		if calls[unit] > calls[busiest] {
			busiest = unit
		}
	}
	mode, address := n.model.BusMode, n.formatAddress(busiest)
	n.settings = append(n.settings, device.SettingMode+"="+mode, device.SettingAddress+"="+address)
	n.Note(fmt.Sprintf("The host uses %s mode, and calls %s.", mode, strings.Join(list, ", ")))
}

// formatAddress writes an address as the model's setting does, such as in hexadecimal.
func (n *narrowing) formatAddress(unit int) string {
	decimal := strconv.Itoa(unit)
	config, err := n.model.Configure("", device.SettingAddress+"="+decimal)
	if err != nil {
		return decimal
	}
	return string(config.Get(device.SettingAddress))
}
