package apt

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
)

// page is one level of the configuration menu.
type page struct {
	title string
	items []item
}

// item is a line of a page. It has either an action in do, or a setting and its options.
type item struct {
	label  string
	hotKey string
	do     func(*menu)

	setting string
	options []option
}

// option is a setting's value and its label in the menu.
type option struct{ value, label string }

var (
	off, on  = option{device.Off, "Off"}, option{device.On, "On"}
	backItem = item{label: "Back", do: (*menu).back}
)

var mainPage = &page{"Configuration menu:", []item{
	{label: "Serial parameters", hotKey: "F2", do: func(m *menu) { m.open(serialPage) }},
	{label: "Environment params", hotKey: "F3", do: func(m *menu) { m.open(environmentPage) }},
	{label: "Save&Exit", hotKey: "F8", do: (*menu).saveAndExit},
	{label: "Exit", hotKey: "F7", do: (*menu).exit},
}}

// serialPage follows section 9.2.
var serialPage = &page{"Serial parameters:", []item{
	{label: "Speed", setting: device.SettingBaud, options: speeds()},
	{label: "Parity", setting: device.SettingFormat, options: []option{
		{evenParity, "Even"}, {oddParity, "Odd"}, {noParity, "None"},
	}},
	{label: "Interface", setting: settingInterface, options: []option{
		{rs232, "232"}, {rs232RTS, "232RTS"}, {rs485, "485"}, {rs422, "422"},
	}},
	backItem,
}}

// environmentPage follows section 9.3.
var environmentPage = &page{"Environment params:", []item{
	{label: "Echo", setting: settingEcho, options: []option{off, on}},
	{label: "CR -> CR LF", setting: settingCRLF, options: []option{off, on}},
	{label: "Display", setting: settingDisplay, options: []option{{overwrite, "Overwr"}, {scroll, "Scroll"}}},
	{label: "Autorepeat", setting: settingAutorepeat, options: []option{on, off}},
	{label: "Contrast", setting: settingContrast, options: optionsFor(levels(aptcmd.MaxContrast))},
	{label: "Brightness", setting: settingBrightness, options: optionsFor(levels(aptcmd.MaxBrightness))},
	{label: "Cursor type", setting: settingCursor, options: []option{
		{lineCursor, "Line"}, {blockCursor, "Block"}, {noCursor, "None"},
	}},
	{label: "Clear menu config", do: func(m *menu) { m.notice = "FLASH not present" }},
	backItem,
}}

// optionsFor returns options that are labelled with their own values.
func optionsFor(values []string) (options []option) {
	for _, value := range values {
		options = append(options, option{value, value})
	}
	return options
}

func speeds() []option {
	options := optionsFor(bauds)
	slices.Reverse(options)
	return options
}
