package qtermcmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The commands for the line, the EEPROM and the terminal as a whole.
var (
	Resume = &wire.Command{
		Name: "XON", Prefix: string(wire.XON), Section: "2.2.8", Time: 400 * time.Microsecond,
		Doc: "Lets the terminal send again, starting with what it has held back.",
	}
	Suspend = &wire.Command{
		Name: "XOFF", Prefix: string(wire.XOFF), Section: "2.2.9", Time: 400 * time.Microsecond,
		Doc: "Stops the terminal from sending until XON arrives. Only ESC W is still answered.",
	}
	Reset = &wire.Command{
		Name: "reset", Prefix: esc + "M", Section: "2.2.23", Time: 300 * time.Millisecond,
		Doc: "Restarts the terminal with its stored parameters.",
	}
	QueryVersion = &wire.Command{
		Name: "query version", Prefix: esc + "N", Section: "2.2.24", Time: queryTime,
		Doc: "Answers with the firmware version in four characters, such as v3.0.",
	}
	QueryStatus = &wire.Command{
		Name: "query status", Prefix: esc + "W", Section: "2.2.33", Time: queryTime,
		Doc: "Answers with 40h plus the number of keystrokes that wait to be sent. While the display is off, the " +
			"answer starts from 60h, and the display stays off.",
	}
	Save = &wire.Command{
		Name: "save parameters", Prefix: esc + "i", Section: "2.2.45", Time: 6 * time.Millisecond,
		Doc: "Stores the present parameters in the EEPROM, so that the terminal starts with them.",
	}
	Aux = &wire.Command{
		Name: "bar code port", Prefix: esc + "j", Section: "2.2.46", Time: setTime,
		Params: upTo("function", AuxSend), Payload: counted(AuxSend),
		Doc: "Chooses whether data from the bar code port is ignored (0) or passed to the host (1). Function 2 " +
			"sends 1 to 63 bytes to that port, which takes 8 ms for each byte.",
	}
	FlushKeys = &wire.Command{
		Name: "flush transmit buffer", Prefix: esc + "k", Section: "2.2.47", Time: setTime,
		Doc: "Discards the keystrokes and answers that wait to be sent.",
	}
	FlowControl = &wire.Command{
		Name: "XON/XOFF mode", Prefix: esc + "l", Section: "2.2.48", Time: setTime,
		Params: upTo("on", On),
		Doc:    "Switches XON/XOFF flow control off (0) or on (1), in both directions.",
	}
	UserArea = &wire.Command{
		Name: "user area", Prefix: esc + "m", Section: "2.2.49", Time: setTime,
		Params: upTo("function", UserWrite), Payload: counted(UserWrite),
		Doc: "Function 0 reads the user area: the answer is 40h plus the length, and then the stored bytes. " +
			"Function 1 stores 1 to 63 bytes there, and the answer is ACK or NAK.",
	}
	UserAreaSize = &wire.Command{
		Name: "user area size", Prefix: esc + "n", Section: "2.2.50", Time: 2200 * time.Microsecond,
		Doc: "Answers with 40h plus the number of bytes that the user area can hold.",
	}
	UserPage = &wire.Command{
		Name: "user area page", Prefix: esc + "o", Section: "IV 2.2", Time: setTime,
		Params: upTo("function", GetPage), Payload: pageNumber,
		Doc: "Answers with the number of pages (0), selects a page (1), or answers with the selected page (2). " +
			"Each number is two bytes: 40h plus its quotient by 64, and 40h plus the remainder.",
	}
	RunMacro = &wire.Command{
		Name: "run macro", Prefix: esc + "p", Section: "IV 2.2", Time: setTime,
		Params: upTo("macro", Macros-1),
		Doc:    "Runs one of the 48 macros of the QDATA file.",
	}
	QueryBuffer = &wire.Command{
		Name: "query buffer", Prefix: esc + "q", Section: "IV 4.4", Time: queryTime,
		Doc: "In multidrop mode, answers with the entry that the operator has finished. If there is none, the " +
			"answer is an empty packet.",
	}
)
