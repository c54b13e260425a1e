package qtpcmd

import "github.com/faceplate-hmi/faceplate/wire"

// The commands for the keys, the buzzer and the EEPROM.
var (
	Bell = &wire.Command{
		Name: "beep", Prefix: string(wire.BEL), Section: "p. 33", Time: shortTime,
		Doc: "Sounds the buzzer for 0.1 s.",
	}
	QueryVersion = &wire.Command{
		Name: "read version", Prefix: esc + "V", Section: "p. 33", Time: shortTime,
		Doc: "Answers with the firmware version in three characters, such as 1.3.",
	}
	QueryReady = &wire.Command{
		Name: "query EEPROM", Prefix: esc + "3", Section: "p. 32", Time: shortTime,
		Doc: "Answers with ACK if the EEPROM is ready for a write, and with NAK if it is not.",
	}
	WritePresence = &wire.Command{
		Name: "write presence byte", Prefix: extended + "N", Section: "p. 32", Time: shortTime,
		Params: []wire.Param{{Name: "byte", Valid: wire.AnyByte}},
		Doc:    "Writes a byte of the host's choice to the EEPROM.",
	}
	ReadPresence = &wire.Command{
		Name: "read presence byte", Prefix: extended + "n", Section: "p. 32", Time: shortTime,
		Doc: "Answers with the byte that ESC ! N has stored.",
	}
	SetKeyCode = &wire.Command{
		Name: "set key code", Prefix: esc + "7", Section: "p. 34", Time: shortTime,
		Params: []wire.Param{{Name: "key", Valid: wire.Range(0, Keys-1)}, {Name: "code", Valid: wire.AnyByte}},
		Doc:    "Stores in the EEPROM the code that a key sends. The code FFh disables the key.",
	}
	ClickOn = &wire.Command{
		Name: "keyclick on", Prefix: esc + "5", Section: "p. 34", Time: shortTime,
		Doc: "Makes the keys click until the power goes off.",
	}
	ClickOff = &wire.Command{
		Name: "keyclick off", Prefix: esc + "6", Section: "p. 34", Time: shortTime,
		Doc: "Silences the keys until the power goes off.",
	}
	StoreClickOn = &wire.Command{
		Name: "store keyclick on", Prefix: extended + "5", Section: "p. 35", Time: shortTime,
		Doc: "Makes the keys click, and stores that choice in the EEPROM.",
	}
	StoreClickOff = &wire.Command{
		Name: "store keyclick off", Prefix: extended + "6", Section: "p. 35", Time: shortTime,
		Doc: "Silences the keys, and stores that choice in the EEPROM.",
	}
	QueryLastMessage = &wire.Command{
		Name: "read last message number", Prefix: esc + "n", Section: "p. 38", Time: shortTime,
		Doc: "Answers with the number of the last message. That is 19, 44 or 96, depending on the EEPROM's size.",
	}
	StoreMessage = &wire.Command{
		Name: "store message", Prefix: extended + "C", Section: "p. 38", Time: shortTime,
		Params: []wire.Param{messageNumber}, Payload: messageText,
		Doc: "Stores a message of 20 characters in the EEPROM. Each character's code must be 10h or higher.",
	}
	ReadMessage = &wire.Command{
		Name: "read message", Prefix: extended + "E", Section: "p. 39", Time: shortTime,
		Params: []wire.Param{messageNumber},
		Doc:    "Answers with the message's 20 characters, followed by CR and LF.",
	}
	ShowMessages = &wire.Command{
		Name: "show messages", Prefix: extended + "D", Section: "p. 39", Time: pageTime,
		Params: []wire.Param{messageNumber, {Name: "count", Valid: wire.Range(1, maxShown)}},
		Doc: "Shows count messages at the cursor, starting with the given one. Together they must fit on the " +
			"display.",
	}
	ScrollMessages = &wire.Command{
		Name: "scroll messages", Prefix: extended + "S", Section: "p. 40", Time: shortTime,
		Params: []wire.Param{
			{Name: "message", Valid: wire.AnyByte},
			{Name: "length", Valid: wire.OneOf(StopScroll).Or(wire.Range(MessageLength, MaxScroll))},
		},
		Doc: "Scrolls length characters through the first row. The text starts with the given message and " +
			"continues into the next messages. It must be at least one row long. A length of 0 stops the " +
			"scrolling.",
	}
)
