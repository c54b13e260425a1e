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
		Doc: "Holds back all that the terminal would send, but for its status.",
	}
	Reset = &wire.Command{
		Name: "reset", Prefix: esc + "M", Section: "2.2.23", Time: 300 * time.Millisecond,
		Doc: "Restarts the terminal with its stored parameters.",
	}
	QueryVersion = &wire.Command{
		Name: "query version", Prefix: esc + "N", Section: "2.2.24", Time: queryTime,
		Doc: "Answers four characters, such as v3.0.",
	}
	QueryStatus = &wire.Command{
		Name: "query status", Prefix: esc + "W", Section: "2.2.33", Time: queryTime,
		Doc: "Answers 40h + the buffered keys, or 60h + that while the display is off. It wakes nothing.",
	}
	Save = &wire.Command{
		Name: "save parameters", Prefix: esc + "i", Section: "2.2.45", Time: 6 * time.Millisecond,
		Doc: "Makes the present parameters those of power-on.",
	}
	Aux = &wire.Command{
		Name: "bar code port", Prefix: esc + "j", Section: "2.2.46", Time: setTime,
		Params: upTo("function", AuxSend), Payload: counted(AuxSend),
		Doc: "Ignores (0) or passes on (1) what the second port receives, or sends it 1 to 63 bytes (2), at 8 ms each.",
	}
	FlushKeys = &wire.Command{
		Name: "flush transmit buffer", Prefix: esc + "k", Section: "2.2.47", Time: setTime,
		Doc: "Drops what waits to be sent.",
	}
	FlowControl = &wire.Command{
		Name: "XON/XOFF mode", Prefix: esc + "l", Section: "2.2.48", Time: setTime,
		Params: upTo("on", On),
		Doc:    "Enables XON and XOFF in both directions.",
	}
	UserArea = &wire.Command{
		Name: "user area", Prefix: esc + "m", Section: "2.2.49", Time: setTime,
		Params: upTo("function", UserWrite), Payload: counted(UserWrite),
		Doc: "Answers 40h + length and the stored bytes (0), or stores 1 to 63 bytes and answers ACK or NAK (1).",
	}
	UserAreaSize = &wire.Command{
		Name: "user area size", Prefix: esc + "n", Section: "2.2.50", Time: 2200 * time.Microsecond,
		Doc: "Answers 40h + the number of bytes that the user area holds.",
	}
	UserPage = &wire.Command{
		Name: "user area page", Prefix: esc + "o", Section: "IV 2.2", Time: setTime,
		Params: upTo("function", GetPage), Payload: pageNumber,
		Doc: "Answers the number of pages (0), selects a page (1) or answers the selected one (2), " +
			"each as two bytes: 40h + page / 64 and 40h + page mod 64.",
	}
	RunMacro = &wire.Command{
		Name: "run macro", Prefix: esc + "p", Section: "IV 2.2", Time: setTime,
		Params: upTo("macro", Macros-1),
		Doc:    "Runs one of the 48 macros of the QDATA file.",
	}
	QueryBuffer = &wire.Command{
		Name: "query buffer", Prefix: esc + "q", Section: "IV 4.4", Time: queryTime,
		Doc: "Collects the finished edit buffer in multidrop mode. Without one, the answer is an empty packet.",
	}
)
