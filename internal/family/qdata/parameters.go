package qdata

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
)

// parameter describes a [Param]. Its value is an index into keywords or, if there are none, a
// number from least to most.
type parameter struct {
	name        string
	keywords    []string
	least, most int
	factory     int
	doc         string
}

const (
	off = iota
	on
)

const (
	maxInCommand = 63 // a command's parameter runs from 40h to 7Fh (QTERM-II table 1-4)
	maxByte      = 255
)

var (
	offOn       = []string{"off", "on"}
	outputModes = []string{"off", "on", "blink", "buzzer"}
)

var parameters = [paramCount]parameter{
	Contrast:  {name: "[contrast]", most: maxInCommand, factory: 32},
	Backlight: {name: "[backlight]", keywords: offOn, factory: on},
	Timeout: {
		name: "[timeout delay]", most: maxInCommand, doc: "in 20 s, until the display goes off; 0 for never",
	},
	TabSpacing:   {name: "[tab spacing]", most: maxInCommand, factory: 4, doc: "0 ignores tabs"},
	Insert:       {name: "[insert mode]", keywords: []string{"replace", "insert"}},
	Wrap:         {name: "[auto wrap]", keywords: offOn, factory: on},
	Scroll:       {name: "[auto scroll]", keywords: offOn, factory: on},
	AutoLineFeed: {name: "[auto line feed]", keywords: offOn, doc: "a line feed after each carriage return"},
	CursorMode:   {name: "[cursor mode]", keywords: []string{"none", "underline", "block", "both"}, factory: 1},
	KeyClick:     {name: "[key click]", keywords: offOn},
	KeyRepeat:    {name: "[key repeat]", keywords: offOn},
	ShiftKey:     {name: "[shift key]", keywords: offOn, factory: on, doc: "off makes it a key like any other"},
	ShiftLock:    {name: "[shift mode]", keywords: []string{"function", "lock"}},
	ShiftLED:     {name: "[shift led]", keywords: offOn, factory: on},
	BeepTime:     {name: "[buzzer duration]", least: 1, most: maxInCommand, factory: 10, doc: "in 50 ms"},
	ClickTime:    {name: "[key click duration]", least: 1, most: maxInCommand, factory: 1, doc: "in 50 ms"},
	RepeatTime:   {name: "[key repeat rate]", least: 1, most: maxInCommand, factory: 5, doc: "the period, in 100 ms"},
	RepeatDelay: {
		name: "[key repeat delay]", most: maxInCommand, doc: "in 50 ms, until the first repeat; 0 for one period",
	},
	BlinkTime:   {name: "[led blink rate]", least: 1, most: maxInCommand, factory: 10, doc: "the period, in 100 ms"},
	FlowControl: {name: "[xon/xoff mode]", keywords: offOn, factory: on},
	AuxReceive: {
		name: "[bar code receive]", keywords: offOn, factory: on, doc: "passes the second port's bytes to the host",
	},
	Dig0: {name: "[dig0]", keywords: outputModes},
	Dig1: {name: "[dig1]", keywords: outputModes},
	Retrievable: {
		name: "<qdata retrieve mode>", keywords: offOn, factory: on, doc: "off refuses 'faceplate qdata retrieve'",
	},
	EOP:           {name: "[EOP]", most: maxByte, factory: '\r', doc: "the byte that ends a packet"},
	Acknowledge:   {name: "[MD/Block response mode]", keywords: offOn, factory: on, doc: "ACK and NAK after a packet"},
	ResponseDelay: {name: "[response delay]", most: maxByte, doc: "in ms, before a multidrop response"},
}

func parameterIdentifier(p Param) *identifier {
	spec := parameters[p]
	id := &identifier{name: spec.name, key: spec.name, ivOnly: p >= EOP}
	id.doc = describe(spec.keywords, spec.least, spec.most, spec.doc)
	id.read = func(r *reader, d *document) {
		if spec.keywords != nil {
			d.Params[p] = r.keyword(spec.keywords)
		} else if tok, ok := r.single(); ok {
			d.Params[p] = r.number(tok, spec.least, spec.most)
		}
	}
	id.text = func(d *document) string { return p.text(d.Params[p]) }
	return id
}

func (p Param) text(n int) string {
	keywords := parameters[p].keywords
	switch {
	case n >= 0 && n < len(keywords):
		return keywords[n]
	case p == EOP:
		return hex(byte(n))
	}
	return strconv.Itoa(n)
}

// describe returns the comment that a printed file has after a parameter.
func describe(keywords []string, least, most int, doc string) string {
	takes := strings.Join(keywords, ", ")
	if keywords == nil {
		takes = fmt.Sprintf("%d to %d", least, most)
	}
	if doc == "" {
		return takes
	}
	return takes + ": " + doc
}

// The line's speeds and formats (QTERM-II table 1-1), and the serial modes. The first of each is the default.
var (
	Bauds   = []string{"9600", "4800", "2400", "1200", "600", "300", "150"}
	Formats = []string{"8n1", "8e1", "8o1", "8n2", "8e2", "8o2", "7n1", "7e1", "7o1", "7n2", "7e2", "7o2"}
	Modes   = []string{"duplex", "block", "multidrop"}
)

const lastAddress = 99

// setting is an identifier whose entry is a stored setting of the model.
type setting struct {
	name, key string
	values    []string
	prefix    string // of its keywords in a file
	ivOnly    bool
}

var settings = [...]setting{
	{name: "[baud rate]", key: device.SettingBaud, values: Bauds},
	{name: "[data format]", key: device.SettingFormat, values: Formats, prefix: "df"},
	{name: "[serial mode]", key: SettingMode, values: Modes, ivOnly: true},
	{name: "[unit address]", key: SettingAddress, values: []string{"1"}, ivOnly: true},
}

func settingIdentifier(i int) *identifier {
	s := settings[i]
	keywords := slices.Clone(s.values)
	for k := range keywords {
		keywords[k] = s.prefix + keywords[k]
	}
	id := &identifier{name: s.name, key: s.key, prefix: s.prefix, ivOnly: s.ivOnly, doc: describe(keywords, 0, 0, "")}
	id.text = func(d *document) string { return d.settings[i] }
	id.read = func(r *reader, d *document) { d.settings[i] = s.values[r.keyword(keywords)] }
	if s.key == SettingAddress {
		id.doc = describe(nil, 1, lastAddress, "in multidrop mode")
		id.read = func(r *reader, d *document) {
			if tok, ok := r.single(); ok {
				d.settings[i] = strconv.Itoa(r.number(tok, 1, lastAddress))
			}
		}
	}
	return id
}
