package qtermcmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The commands for the lights, the buzzer, the outputs and the keys.
var (
	Bell = &wire.Command{
		Name: "bell", Prefix: string(wire.BEL), Section: "2.2.1", Time: 600 * time.Microsecond,
		Doc: "Beeps for the time that ESC e sets.",
	}
	Timeout = &wire.Command{
		Name: "time-out", Prefix: esc + "F", Section: "2.2.16", Time: setTime,
		Params: upTo("n", MaxValue),
		Doc:    "Switches the display off after n × 20 s without activity. If n is 0, the display stays on.",
	}
	Contrast = &wire.Command{
		Name: "contrast", Prefix: esc + "L", Section: "2.2.22", Time: setTime,
		Params: upTo("level", MaxValue),
		Doc:    "Sets the contrast, from 0 (lightest) to 63.",
	}
	Buzzer = &wire.Command{
		Name: "buzzer", Prefix: esc + "O", Section: "2.2.25", Time: setTime,
		Params: upTo("action", Beep),
		Doc:    "Switches the buzzer off (0) or on (1), or beeps (2).",
	}
	LED = &wire.Command{
		Name: "LED", Prefix: esc + "P", Section: "2.2.26", Time: setTime,
		Params: states(LEDs, ToggleLED),
		Doc:    "Sets an LED. n is the LED's number plus 0 (off), 8 (on), 16 (blink) or 24 (toggle).",
	}
	DisplayOff = &wire.Command{
		Name: "display off", Prefix: esc + "U", Section: "2.2.31", Time: 2 * time.Millisecond,
		Doc: "Switches the display off and erases its text. A key or a byte from the host switches it on again.",
	}
	Backlight = &wire.Command{
		Name: "backlight", Prefix: esc + "V", Section: "2.2.32", Time: setTime,
		Params: upTo("action", ToggleBacklight),
		Doc:    "Switches the backlight off (0) or on (1), or toggles it (2).",
	}
	KeyMode = &wire.Command{
		Name: "key click and repeat", Prefix: esc + "a", Section: "2.2.37", Time: setTime,
		Params: upTo("mode", RepeatBit|ClickBit),
		Doc:    "Enables key repeat (1), key click (2), both (3) or neither (0).",
	}
	ShiftMode = &wire.Command{
		Name: "shift mode", Prefix: esc + "c", Section: "2.2.39", Time: setTime,
		Params: upTo("mode", ShiftLockBit|NoShiftLEDBit),
		Doc: "Makes the shift key apply to the next key only (0), or lock (1). The modes 2 and 3 do the same " +
			"without lighting the shift LED.",
	}
	Output = &wire.Command{
		Name: "digital output", Prefix: esc + "d", Section: "2.2.40", Time: setTime,
		Params: states(Outputs, ToggleOutput),
		Doc: "Sets dig0 or dig1. n is the output's number plus 0 (off), 8 (on), 16 (blink), 24 (follow the " +
			"buzzer) or 32 (toggle).",
	}
	BeepTime = &wire.Command{
		Name: "buzzer duration", Prefix: esc + "e", Section: "2.2.41", Time: setTime,
		Params: ticks,
		Doc:    "Makes a beep last n × 50 ms.",
	}
	ClickTime = &wire.Command{
		Name: "key click duration", Prefix: esc + "f", Section: "2.2.42", Time: setTime,
		Params: ticks,
		Doc:    "Makes a key click last n × 50 ms.",
	}
	RepeatRate = &wire.Command{
		Name: "key repeat rate", Prefix: esc + "g", Section: "2.2.43", Time: setTime,
		Params: ticks,
		Doc:    "Repeats a held key every n × 100 ms.",
	}
	BlinkRate = &wire.Command{
		Name: "LED blink rate", Prefix: esc + "h", Section: "2.2.44", Time: setTime,
		Params: ticks,
		Doc:    "Makes a blinking LED or output stay on for n × 50 ms, and then off for the same time.",
	}
)
