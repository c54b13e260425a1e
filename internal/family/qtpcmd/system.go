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
		Doc: "Answers three characters, such as 1.3.",
	}
	QueryReady = &wire.Command{
		Name: "query EEPROM", Prefix: esc + "3", Section: "p. 32", Time: shortTime,
		Doc: "Answers ACK if the EEPROM can be written, or else NAK.",
	}
	WritePresence = &wire.Command{
		Name: "write presence byte", Prefix: extended + "N", Section: "p. 32", Time: shortTime,
		Params: []wire.Param{{Name: "byte", Valid: wire.AnyByte}},
		Doc:    "Writes a byte of the host's choice to the EEPROM.",
	}
	ReadPresence = &wire.Command{
		Name: "read presence byte", Prefix: extended + "n", Section: "p. 32", Time: shortTime,
		Doc: "Answers the presence byte.",
	}
	SetKeyCode = &wire.Command{
		Name: "set key code", Prefix: esc + "7", Section: "p. 34", Time: shortTime,
		Params: []wire.Param{{Name: "key", Valid: wire.Range(0, Keys-1)}, {Name: "code", Valid: wire.AnyByte}},
		Doc:    "Writes to the EEPROM what a key sends. FFh disables it.",
	}
	ClickOn = &wire.Command{
		Name: "keyclick on", Prefix: esc + "5", Section: "p. 34", Time: shortTime,
		Doc: "Makes the keys click until the power goes.",
	}
	ClickOff = &wire.Command{
		Name: "keyclick off", Prefix: esc + "6", Section: "p. 34", Time: shortTime,
		Doc: "Silences the keys until the power goes.",
	}
	StoreClickOn = &wire.Command{
		Name: "store keyclick on", Prefix: extended + "5", Section: "p. 35", Time: shortTime,
		Doc: "Makes the keys click, and writes that to the EEPROM.",
	}
	StoreClickOff = &wire.Command{
		Name: "store keyclick off", Prefix: extended + "6", Section: "p. 35", Time: shortTime,
		Doc: "Silences the keys, and writes that to the EEPROM.",
	}
	QueryLastMessage = &wire.Command{
		Name: "read last message number", Prefix: esc + "n", Section: "p. 38", Time: shortTime,
		Doc: "Answers 19, 44 or 96, by the size of the EEPROM.",
	}
	StoreMessage = &wire.Command{
		Name: "store message", Prefix: extended + "C", Section: "p. 38", Time: shortTime,
		Params: []wire.Param{messageNumber}, Payload: messageText,
		Doc: "Writes 20 characters, each from 10h, to the EEPROM.",
	}
	ReadMessage = &wire.Command{
		Name: "read message", Prefix: extended + "E", Section: "p. 39", Time: shortTime,
		Params: []wire.Param{messageNumber},
		Doc:    "Answers the message's 20 characters, CR and LF.",
	}
	ShowMessages = &wire.Command{
		Name: "show messages", Prefix: extended + "D", Section: "p. 39", Time: pageTime,
		Params: []wire.Param{messageNumber, {Name: "count", Valid: wire.Range(1, maxShown)}},
		Doc:    "Writes consecutive messages at the cursor, at most as many as fill the display.",
	}
	ScrollMessages = &wire.Command{
		Name: "scroll messages", Prefix: extended + "S", Section: "p. 40", Time: shortTime,
		Params: []wire.Param{
			{Name: "message", Valid: wire.AnyByte},
			{Name: "length", Valid: wire.OneOf(StopScroll).Or(wire.Range(MessageLength, MaxScroll))},
		},
		Doc: "Scrolls a text through the first row. It starts with the message, runs on into the next ones, " +
			"and is at least a row long. Length 0 stops it.",
	}
)
