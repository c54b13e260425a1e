// Package vt100 is the small ANSI terminal that many makers sold: a character display and a keypad
// that take the commands of DEC's VT100, or those of its VT52. The display's size and the keypad are
// settings, so that one model can stand in for many. See docs/models/vt100.md.
package vt100

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingSize       = "size"
	settingEmulation  = "emulation"
	settingKeypad     = "keypad"
	settingCharset    = "charset"
	settingCursor     = "cursor"
	settingWrap       = "wrap"
	settingNewLine    = "newline"
	settingEcho       = "echo"
	settingRepeat     = "repeat"
	settingAnswerback = "answerback"

	emulationANSI, emulationVT52 = "ansi", "vt52"

	usualRows, usualCols = 4, 20
	leastCols            = 8
	mostRows, mostCols   = 24, 80
	longestAnswerback    = 20
	ledCount             = 4
)

var leds = [ledCount]string{"led1", "led2", "led3", "led4"}

var charsets = map[device.Value]*lcd.Charset{
	"windows1252": lcd.Windows1252, "pc437": lcd.PC437, "pc850": lcd.PC850, device.ROMA00: lcd.A00,
}

// Models returns the family's one model.
func Models() []*device.Model {
	indicators := []device.Indicator{
		device.OnOffIndicator(device.Display, "The display is on while the panel has power."),
		device.OnOffIndicator(device.Buzzer, "The buzzer is on during a beep."),
	}
	for _, name := range leds {
		indicators = append(indicators, device.Indicator{
			Name: name, Kind: device.LED, Values: []string{device.On, device.Off},
			Doc: "The host switches this lamp on and off.",
		})
	}
	return []*device.Model{{
		Name: "vt100", Family: "vt100", Title: "Generic VT100", TerminfoName: "faceplate-vt100",
		Rows: usualRows, Cols: usualCols, Glass: device.GreenLCD,
		Settings: settings(), Indicators: indicators, Attributes: true,
		Tables:      []*wire.Table{ansiTable, vt52Table},
		Buffer:      device.Buffer{Size: 256},
		Size:        func(c device.Config) (rows, cols int) { return c.Get(settingSize).Size() },
		Keys:        keys,
		KeyCodes:    keyCodes,
		CheckStored: checkStored,
		Boot:        boot,
		Drive:       drive,
		Detect:      detection,
	}}
}

func settings() []device.Setting {
	bauds := []string{"9600", "300", "600", "1200", "2400", "4800", "19200", "38400", "57600", "115200"}
	formats := []string{"8n1", "8e1", "8o1", "8n2", "7e1", "7o1", "7n2", "7e2", "7o2"}
	return append(device.LineSettings(bauds, formats, false),
		device.Setting{
			Name: settingSize, Default: formatSize(usualRows, usualCols), Hint: "ROWSxCOLS", Parse: parseSize,
			Doc: fmt.Sprintf("The display's rows and columns, from 1x%d to %dx%d.", leastCols, mostRows, mostCols),
		},
		device.Choice(settingEmulation, "The command set at power-on.", emulationANSI, emulationVT52),
		keypadSetting,
		device.Choice(settingCharset, "The character set for the codes from 80h to FFh.",
			"windows1252", "pc437", "pc850", device.ROMA00),
		device.Choice(settingCursor, "How the cursor looks at power-on.",
			string(lcd.CursorUnderline), string(lcd.CursorBlock), string(lcd.CursorNone)),
		device.Choice(settingWrap,
			"Whether text continues in the next row when a row is full. A VT52 never wraps.", device.On, device.Off),
		device.Choice(settingNewLine,
			"When this is on, LF also moves the cursor to the first column, and Enter sends CR LF.",
			device.Off, device.On),
		device.Choice(settingEcho,
			"Whether the terminal shows what the operator types. Use it if the host does not send the keys back.",
			device.Off, device.On),
		device.Choice(settingRepeat, "Whether a key repeats while the operator holds it.", device.Off, device.On),
		device.Setting{
			Name: settingAnswerback, Hint: "TEXT", Parse: parseAnswerback,
			Doc: "The text that the terminal sends when the host sends ENQ.",
		},
		device.KeyTimeout(),
	)
}

func formatSize(rows, cols int) string { return fmt.Sprintf("%dx%d", rows, cols) }

func parseSize(text string) (string, error) {
	before, after, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(text), "x")
	rows, _ := strconv.Atoi(before) // what is no number is 0, which does not fit
	cols, _ := strconv.Atoi(after)
	fits := func(rows, cols int) bool {
		return rows >= 1 && rows <= mostRows && cols >= leastCols && cols <= mostCols
	}
	switch {
	case fits(rows, cols):
		return formatSize(rows, cols), nil
	case fits(cols, rows):
		return "", fmt.Errorf("%.64q has the columns first: write %dx%d", text, cols, rows)
	}
	return "", fmt.Errorf("%.64q is not ROWSxCOLS, from 1x%d to %dx%d", text, leastCols, mostRows, mostCols)
}

func parseAnswerback(text string) (string, error) {
	if len(text) > longestAnswerback || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return "", fmt.Errorf("%.64q is not up to %d printable ASCII characters", text, longestAnswerback)
	}
	return text, nil
}
