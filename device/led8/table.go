package led8

import "github.com/faceplate-hmi/faceplate/wire"

const (
	digitCount = 8
	minus      = '-'
	point      = '.'
	escape     = string(wire.ESC)
)

// bauds has the speed for each parameter of STX B.
var bauds = []int{9600, 4800, 2400, 1200, 600, 300}

// The sections are the numbers of the maker's sheet, which calls its third command 2 as well.
var table = wire.NewTable(wire.Table{
	Name: "led8",
	Text: wire.Range('0', '9').Or(wire.OneOf(minus, point)),
	Commands: []*wire.Command{
		setBaud, setLamps, clearScreen, clearLine, initialize, showNumber, setCursor, moveCursor, selectLamp,
		carriageReturn, lineFeed,
	},
})

// digit returns a parameter that is sent as an ASCII digit.
func digit(name string, least, most int) wire.Param {
	return wire.Param{Name: name, Valid: wire.Range('0'+byte(least), '0'+byte(most)), Bias: '0'}
}

var (
	setBaud = &wire.Command{
		Name: "baud rate", Prefix: string(wire.STX) + "B", Section: "1",
		Doc: "The values 0 to 5 select 9600, 4800, 2400, 1200, 600 and 300 baud. " +
			"The new rate lasts until the power goes off.",
		Params: []wire.Param{digit("n", 0, len(bauds)-1)},
	}
	setLamps = &wire.Command{
		Name: "set lamps", Prefix: string(wire.STX) + "L", Section: "2",
		Doc:    "Switches each of the four lamps off (0) or on (1).",
		Params: []wire.Param{digit("price", 0, 1), digit("total", 0, 1), digit("paid", 0, 1), digit("change", 0, 1)},
	}
	clearScreen = &wire.Command{
		Name: "clear screen", Prefix: string(wire.FF), Section: "3",
		Doc: "Blanks the digits.",
	}
	clearLine = &wire.Command{
		Name: "clear line", Prefix: string(wire.CAN), Section: "4",
		Doc: "Blanks the digits and moves the cursor to the first digit.",
	}
	initialize = &wire.Command{
		Name: "initialize", Prefix: escape + "@", Section: "5",
		Doc: "Blanks the digits, and switches the lamps and the cursor off.",
	}
	showNumber = &wire.Command{
		Name: "show number", Prefix: escape + "QA", Section: "6",
		Doc:     "Shows a new number of up to 8 digits or minus signs. Decimal points do not count toward the 8.",
		Payload: wire.Until("number CR", wire.CR).AsText(),
	}
	setCursor = &wire.Command{
		Name: "cursor", Prefix: escape + "_", Section: "7",
		Doc:    "Switches the cursor off (0) or on (1).",
		Params: []wire.Param{digit("on", 0, 1)},
	}
	moveCursor = &wire.Command{
		Name: "move cursor", Prefix: escape + "l", Section: "8",
		Doc:    "Moves the cursor to a digit, counted from 1 at the left.",
		Params: []wire.Param{digit("n", 1, digitCount)},
	}
	selectLamp = &wire.Command{
		Name: "select lamp", Prefix: escape + "s", Section: "9",
		Doc: "Lights the lamp price (1), total (2), paid (3) or change (4), and switches the others off. " +
			"The value 0 switches all lamps off.",
		Params: []wire.Param{digit("n", 0, len(lamps))},
	}
	// The sheet's test types a number and Enter at a DOS prompt, which sends CR LF.
	carriageReturn = &wire.Command{
		Name: "carriage return", Prefix: string(wire.CR), Section: "Test 1",
		Doc: "Ends a number that the host sent as plain text. The next digit begins a new number.",
	}
	lineFeed = &wire.Command{
		Name: "line feed", Prefix: string(wire.LF), Section: "Test 1",
		Doc: "Does the same as a carriage return.",
	}
)
