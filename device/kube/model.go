// Package kube emulates the Custom KUBE DL, a customer display of 2 rows by 20 columns. It is
// the firmware for package device, and executes the ESC/POS and CD5220 command tables of
// package kubecmd. Numbers in parentheses are sections of the maker's manual.
package kube

import (
	"maps"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingEmulation     = "emulation"
	settingStrict        = "strict"
	settingCharset       = "charset"
	settingCodePage      = "codepage"
	settingGlyphTop      = "glyph-top"
	settingScrollStep    = "scroll-step"
	settingForwardSelect = "forward-select"
	settingSplash        = "splash"

	topIsBit6, topIsBit0 = "bit6", "bit0"

	indicatorSelected     = "selected"
	indicatorDTR          = "dtr"
	indicatorAnnunciators = "annunciators"

	// bufferSize is assumed. The manual mentions a ring buffer (3.1.1), but not its size.
	bufferSize = 512
)

// Models returns the KUBE DL.
func Models() []*device.Model {
	return []*device.Model{{
		Name: "kube", Family: "kube", Title: "Custom KUBE DL",
		Rows: kubecmd.Rows, Cols: kubecmd.Cols, Glass: device.GreenLCD,
		Settings:   settings(),
		Indicators: indicators(),
		Tables:     []*wire.Table{kubecmd.EscPos, kubecmd.CD5220},
		Aux:        "the receipt printer",
		Buffer:     device.Buffer{Size: bufferSize},
		Wiring:     wiring(),
		Attributes: true,
		Boot:       boot,
		Drive:      drive,
		Detect:     detection,
	}}
}

func settings() []device.Setting {
	bauds := []string{"9600", "600", "1200", "2400", "4800", "19200", "38400"}
	formats := []string{"8n1", "8e1", "8o1", "7n1", "7e1", "7o1"}
	return append(device.LineSettings(bauds, formats, false),
		device.Choice(settingEmulation, "The command set.", kubecmd.EscPos.Name, kubecmd.CD5220.Name),
		device.Choice(settingStrict,
			"With on, Faceplate ignores every command that the manual does not list for the chosen emulation.",
			device.Off, device.On),
		device.Choice(settingCharset, "The international character set at power-on.",
			kubecmd.InternationalSetNames()...),
		device.Setting{
			Name: settingCodePage, Doc: "The code page at power-on, which decides the characters above 7Fh.",
			Default: kubecmd.DefaultPage, Values: slices.Sorted(maps.Keys(kubecmd.NamedPages)),
		},
		device.Choice(settingGlyphTop,
			"Which bit is the top dot, in each column that ESC & sends for a user character.",
			topIsBit6, topIsBit0),
		device.Duration(settingScrollStep, "How long the scrolling message takes to move by one character.",
			250*time.Millisecond, 10*time.Millisecond, 10*time.Second),
		device.Choice(settingForwardSelect, "With on, the printer also receives each ESC = command.",
			device.Off, device.On),
		device.Choice(settingSplash, "With off, the display starts with a blank screen and skips the power-on screens.",
			device.On, device.Off),
	)
}

func indicators() []device.Indicator {
	return []device.Indicator{
		{
			Name: string(device.Display), Kind: device.Display,
			Values: []string{device.On, device.Off, device.Blink},
			Doc:    "Whether the text is shown.",
		},
		{
			Name: string(device.Brightness), Kind: device.Brightness,
			Values: slices.Clone(percents[kubecmd.Brightness20:]),
			Doc:    "The brightness, in percent.",
		},
		{
			Name: indicatorSelected, Kind: device.Status,
			Values: []string{deviceNames[kubecmd.Display], deviceNames[kubecmd.Printer], deviceNames[kubecmd.Both]},
			Doc:    "Where the host's bytes go.",
		},
		{
			Name: indicatorDTR, Kind: device.Output,
			Values: []string{device.Off, device.On},
			Doc:    "The state that US v has set. On other makers' displays, that command switches the DTR output.",
		},
		{
			Name: indicatorAnnunciators, Kind: device.Status,
			Values: []string{noneLit, someLit, allLit},
			Doc: "How many annunciators US # has lit. On other makers' displays, these are small marks, one " +
				"for each column.",
		},
	}
}
