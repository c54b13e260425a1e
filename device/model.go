package device

import (
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Model describes a kind of panel, so that no tool and no view needs to know it by name.
type Model struct {
	Name       string // as users type it
	Family     string // shared by the models of one protocol
	Title      string // the maker, then the name on the case
	Rows, Cols int    // with the default settings; see [Config.Size]
	Glass      DisplayType
	Settings   []Setting
	Indicators []Indicator   // with any lamps in order from left to right
	Tables     []*wire.Table // every protocol that it supports
	Aux        string        // what its second port is for, if it has one
	AuxPort    wire.Port     // that port's parameters; if zero, those of the first
	Buffer     Buffer        // its receive buffer, under timing=real
	Wiring     Pinout        // its connectors, for whoever puts an adapter in its place

	// Attributes says that a character can be shown in reverse video, blinking or with a mark.
	Attributes bool
	// ShiftKey names a key that is pressed and released to shift the next key. The indicator
	// of the same name is on in between. A shift key that is held down is a [Modifier].
	ShiftKey string
	// BusMode is the value of [SettingMode] with which the panel responds only to its own
	// [SettingAddress], and so can share a line. It is "" if there is no such mode.
	BusMode string
	// KeyCodes says which codes its keys can be given.
	KeyCodes KeyCodes
	// Messages is nil unless it stores texts.
	Messages *Messages
	// TerminfoName names its terminfo entry, if Name would hide an entry that systems already have.
	TerminfoName string

	// Size returns the screen's size, if that depends on a setting. It may be nil.
	Size func(Config) (rows, cols int)
	// Keys returns the keypad, which may depend on a setting. It may be nil.
	Keys func(Config) []Key
	// Boot starts the firmware, at each power-on and reset.
	Boot func(*Board) Firmware
	// Drive describes how a host drives the panel. If it is nil, package host has no driver
	// for it.
	Drive func(Config) Drive
	// CheckStored returns an error for an EEPROM entry that the firmware could not have
	// written. It is not called for stored settings. It may be nil.
	CheckStored func(key, value string) error

	// Tap and Detect improve the results of the commands tap and detect, which also work
	// without them. Only this module's families can set them, since their types are internal.
	Tap    func(emulation *Device, c hook.Comparer) hook.TapRules
	Detect hook.Detect
}

// DisplayType is how a display looks.
type DisplayType string

// Glass is another name for [DisplayType].
type Glass = DisplayType

// The types of display.
const (
	GreenLCD    DisplayType = "lcd-green"
	YellowLCD   DisplayType = "lcd-yellow"
	Fluorescent DisplayType = "vfd"
	// SevenSegment shows digits, each with a decimal point. See [Snapshot.Points].
	SevenSegment DisplayType = "seven-segment"
)

// Key is a key or a switch.
type Key struct {
	Name  string `json:"name"`
	Alias string `json:"alias,omitempty"` // a second name for it
	// Row and Col are its place on the keypad, from the top left.
	Row     int     `json:"row"`
	Col     int     `json:"col"`
	Legend  string  `json:"legend"`
	Shifted string  `json:"shifted,omitempty"` // its legend under shift
	Role    KeyRole `json:"role,omitempty"`
	// Code and ShiftedCode are the bytes that a press sends, if any.
	Code        string `json:"-"`
	ShiftedCode string `json:"-"`
	// ReleaseCode and ShiftedReleaseCode are the bytes that a release sends, if any.
	ReleaseCode        string `json:"-"`
	ShiftedReleaseCode string `json:"-"`
	// InMenu says that the legend is what the key does in a set-up menu that is open.
	InMenu bool `json:"-"`
}

// HasName reports whether name is the key's name or alias, in any letter case.
func (k Key) HasName(name string) bool {
	return strings.EqualFold(k.Name, name) || k.Alias != "" && strings.EqualFold(k.Alias, name)
}

// KeyRole marks a key that is not an ordinary push button.
type KeyRole string

// The roles of a key.
const (
	Modifier KeyRole = "modifier" // it changes other keys while held
	Switch   KeyRole = "switch"   // it stays where it is put, and is not on the keypad
)

// Indicator is a state that a snapshot reports beside the text.
type Indicator struct {
	Name   string        `json:"name"`
	Kind   IndicatorKind `json:"kind"`
	Values []string      `json:"values"` // levels run from lowest to highest
	Doc    string        `json:"doc"`
}

// IndicatorKind tells a view how to show an indicator.
type IndicatorKind string

// The kinds of indicator. A model has at most one indicator of each of the first five
// kinds, and names it after its kind.
const (
	Display    IndicatorKind = "display"    // on, off or blink
	Backlight  IndicatorKind = "backlight"  // on or off
	Brightness IndicatorKind = "brightness" // a level
	Contrast   IndicatorKind = "contrast"   // a level
	Buzzer     IndicatorKind = "buzzer"     // on or off
	LED        IndicatorKind = "led"        // on, off or blink
	Output     IndicatorKind = "output"     // a wire: on, off or blink
	Status     IndicatorKind = "status"     // anything else, shown as text
)

// The values of an indicator that is a light, a wire or a sound.
const (
	On    = "on"
	Off   = "off"
	Blink = "blink"
)

// OnOffIndicator returns an indicator that is on or off and is named after its kind, such as
// [Display].
func OnOffIndicator(kind IndicatorKind, doc string) Indicator {
	return Indicator{Name: string(kind), Kind: kind, Values: []string{On, Off}, Doc: doc}
}

// OnOff returns [On] or [Off].
func OnOff(on bool) string {
	if on {
		return On
	}
	return Off
}

// Indicator returns the indicator with the given name, in any letter case.
func (m *Model) Indicator(name string) (Indicator, error) {
	return suggest.Find(m.Name+" indicator", name, m.Indicators, func(i Indicator) string { return i.Name })
}

// Size returns the number of rows and columns of a panel with these settings.
func (c Config) Size() (rows, cols int) {
	if c.model.Size == nil {
		return c.model.Rows, c.model.Cols
	}
	return c.model.Size(c)
}

// Keys returns the keys and switches, with their factory legends.
func (c Config) Keys() []Key {
	if c.model.Keys == nil {
		return nil
	}
	return c.model.Keys(c)
}

// Key returns the key with the given name or alias, in any letter case. It does not accept a
// legend, since a running panel may have moved that legend to another key.
func (c Config) Key(name string) (Key, error) {
	keys := c.Keys()
	if i := slices.IndexFunc(keys, func(k Key) bool { return k.HasName(name) }); i >= 0 {
		return keys[i], nil
	}
	return suggest.Find(c.model.Name+" key", name, keys, func(k Key) string { return k.Name })
}
