package detect

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A weight is in bits: log2 of how much likelier some bytes are from a host of
// this table than from a line that carries a mixture of text and noise.
const (
	// printableShare is how much of that mixture is printable ASCII.
	printableShare = 0.75
	printableCodes = wire.DEL - ' '
	byteValues     = math.MaxUint8 + 1

	// choiceBits is subtracted because a host chooses among some 32 commands. It is the
	// same for all tables, so that two tables that read the bytes alike get the same score.
	choiceBits  = 5
	payloadBits = 2 // for a payload that ends as it should
	numberBits  = 2 // for a decimal parameter, which may also be left out
	lengthBits  = 4 // for a packet's length that suits its type
	addressBits = 7 // for a byte with its ninth bit set
	// unlistedShare scales the weight of a command that the table's manual lacks.
	unlistedShare = 0.6

	badSequenceBits = -12
	badByteBits     = -6
	controlTextBits = -3 // for a control code that the panel shows as a character

	// textControls are the control codes that any text may hold.
	textControls = "\x00\t\n\r"
)

// protocol is a command table, with the models that speak it.
type protocol struct {
	table   *wire.Table
	family  string
	models  []*device.Model
	sizes   []size      // by model, with the default settings
	weights []float64   // by command
	hook    hook.Detect // the first model's
	// ninthBit says that a model's bus mode marks addresses with a ninth bit.
	ninthBit bool
}

type size struct{ rows, cols int }

func (p *protocol) addModel(m *device.Model) {
	var s size
	config, _ := m.Configure("") // the defaults are valid
	s.rows, s.cols = config.Size()
	p.models, p.sizes = append(p.models, m), append(p.sizes, s)
	if m.BusMode != "" {
		onBus, err := m.Configure("", device.SettingMode+"="+m.BusMode)
		p.ninthBit = p.ninthBit || err == nil && onBus.Port().NinthBit
	}
}

// protocols returns every table of the catalogue once.
var protocols = sync.OnceValue(func() []*protocol { return protocolsOf(catalog.Models()) })

func protocolsOf(models []*device.Model) (all []*protocol) {
	for _, m := range models {
		for _, table := range m.Tables {
			i := slices.IndexFunc(all, func(p *protocol) bool { return p.table == table })
			if i < 0 {
				i, all = len(all), append(all, &protocol{table: table, family: m.Family, hook: m.Detect})
			}
			all[i].addModel(m)
		}
	}
	for _, p := range all {
		for _, c := range p.table.Commands {
			p.weights = append(p.weights, p.weigh(c, all))
		}
	}
	return all
}

// weigh returns the bits that one occurrence of c is worth. A command of one byte is
// worth less for each other family that has it.
func (p *protocol) weigh(c *wire.Command, all []*protocol) float64 {
	bits := float64(-choiceBits)
	for _, b := range []byte(c.Prefix + c.Final) {
		bits += surprise(wire.OneOf(b))
	}
	for _, param := range c.Params {
		if !param.Optional {
			bits += surprise(param.Valid)
		}
	}
	bits += numberBits * float64(len(c.Numbers))
	if c.Type != "" {
		bits += frameBits(p.table.Frame)
	}
	if c.Payload != nil {
		bits += payloadBits
	}
	if c.Section == "" {
		bits *= unlistedShare
	}
	switch {
	case !isSingleByte(c):
		return bits
	case strings.Contains(textControls, c.Prefix):
		return 0
	}
	sharing := float64(p.familiesWith(c.Prefix, all))
	return bits / sharing / sharing
}

// parameterBits returns the part of a control sequence's weight that its parameters give. A host that
// leaves them all out has not earned it: a bare ESC [ H is no likelier for a VT100 than for a CD5220.
func parameterBits(c *wire.Command) float64 {
	rest, isSequence := strings.CutPrefix(c.Prefix+c.Final, wire.CSI)
	if !isSequence || rest == "" {
		return 0
	}
	bits := numberBits * float64(len(c.Numbers))
	for _, b := range []byte(rest[:len(rest)-1]) {
		bits += surprise(wire.OneOf(b))
	}
	if c.Section == "" {
		bits *= unlistedShare
	}
	return bits
}

// frameBits returns what a valid packet is worth, apart from its start, type and data.
func frameBits(f *wire.Frame) float64 {
	bits := float64(f.Checksum.Size) * math.Log2(byteValues)
	for _, b := range []byte(f.End) {
		bits += surprise(wire.OneOf(b))
	}
	if f.Length {
		bits += lengthBits
	}
	return bits
}

// surprise returns how unlikely the mixture is to give a byte of the set, in bits.
func surprise(set wire.ByteSet) float64 {
	chance := 0.0
	for b := range byteValues {
		switch {
		case !set.Has(byte(b)):
		case wire.IsPrintable(byte(b)):
			chance += printableShare / float64(printableCodes)
		default:
			chance += (1 - printableShare) / float64(byteValues-printableCodes)
		}
	}
	return -math.Log2(chance)
}

// familiesWith counts the families that have a command, without those that yield to p or need text.
func (p *protocol) familiesWith(prefix string, all []*protocol) int {
	families := map[string]bool{}
	matches := func(c *wire.Command) bool { return c.Prefix == prefix && c.Type == "" }
	for _, other := range all {
		counts := (p.hook.Yields || !other.hook.Yields) && (p.hook.NeedsText || !other.hook.NeedsText)
		if counts && slices.ContainsFunc(other.table.Commands, matches) {
			families[other.family] = true
		}
	}
	return len(families)
}

// isSingleByte reports whether c is a single byte.
func isSingleByte(c *wire.Command) bool {
	return len(c.Prefix)+len(c.Params) == 1 && c.Payload == nil && c.Type == ""
}
