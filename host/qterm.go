package host

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// QTERM is a Beijer QTERM-II, QTERM-IV or P40. In block and multidrop mode each method sends the packets that it
// needs, and fails with [ErrRefused] while the operator types. If a QDATA file has changed the terminal's keys or
// packets, pass that file as the setting qdata.
type QTERM struct {
	*driver
	qterm *qterm
}

// Light is the state of an LED or an output.
type Light int

// The states of a [Light]. Only outputs accept FollowBuzzer.
const (
	Off Light = iota
	On
	Blink
	Toggle
	FollowBuzzer
)

// SetLED sets LED n: 1 to 5 from the right, or 0 for the shift key's LED.
func (p *QTERM) SetLED(ctx context.Context, n int, state Light) error {
	states := map[Light]int{Off: qtermcmd.Off, On: qtermcmd.On, Blink: qtermcmd.Blink, Toggle: qtermcmd.ToggleLED}
	return p.setLight(ctx, "led", qtermcmd.LED, n, qtermcmd.LEDs, state, states)
}

// SetOutput sets dig0 or dig1.
func (p *QTERM) SetOutput(ctx context.Context, n int, state Light) error {
	states := map[Light]int{
		Off: qtermcmd.Off, On: qtermcmd.On, Blink: qtermcmd.Blink,
		Toggle: qtermcmd.ToggleOutput, FollowBuzzer: qtermcmd.FollowBuzzer,
	}
	return p.setLight(ctx, "dig", qtermcmd.Output, n, qtermcmd.Outputs, state, states)
}

// setLight stores its setting under the indicator's name, such as "led1", so that SetIndicator replaces it.
func (p *QTERM) setLight(
	ctx context.Context, prefix string, c *wire.Command, n, count int, state Light, states map[Light]int,
) error {
	code, ok := states[state]
	switch {
	case n < 0 || n >= count:
		return fmt.Errorf("%s: the number is from 0 to %d, not %d", c.Name, count-1, n)
	case !ok:
		return p.unsupported(fmt.Sprintf("%s with the state %d", c.Name, state))
	}
	name, b := fmt.Sprint(prefix, n), batchOf(c, qtermcmd.StateStep*code+n)
	return p.withBus(ctx, func() error {
		if state == Toggle {
			p.removeSetting(name)
			return p.send(ctx, b)
		}
		return p.applySettingBatch(ctx, name, b)
	})
}

func (p *QTERM) set(ctx context.Context, c *wire.Command, value int) error {
	return p.applySetting(ctx, c.Name, c, value)
}

func (p *QTERM) setTime(ctx context.Context, c *wire.Command, d, unit time.Duration) error {
	n, err := toUnits(c.Name, d, unit, 1, qtermcmd.MaxValue)
	if err != nil {
		return err
	}
	return p.set(ctx, c, n)
}

// SetBacklight switches the backlight.
func (p *QTERM) SetBacklight(ctx context.Context, on bool) error {
	return p.set(ctx, qtermcmd.Backlight, bit(on))
}

// SetContrast sets a level from 0 to 63.
func (p *QTERM) SetContrast(ctx context.Context, level int) error {
	return p.set(ctx, qtermcmd.Contrast, level)
}

// SetBuzzer switches the buzzer on or off. It stays on until it is switched off.
func (p *QTERM) SetBuzzer(ctx context.Context, on bool) error {
	return p.set(ctx, qtermcmd.Buzzer, bit(on))
}

// SetBeepTime sets the length of a beep, from 50 ms to 3.15 s.
func (p *QTERM) SetBeepTime(ctx context.Context, d time.Duration) error {
	return p.setTime(ctx, qtermcmd.BeepTime, d, qtermcmd.Tick)
}

// SetClickTime sets the length of a key click, from 50 ms to 3.15 s.
func (p *QTERM) SetClickTime(ctx context.Context, d time.Duration) error {
	return p.setTime(ctx, qtermcmd.ClickTime, d, qtermcmd.Tick)
}

// SetRepeatPeriod sets how often a held key repeats, from 100 ms to 6.3 s.
func (p *QTERM) SetRepeatPeriod(ctx context.Context, d time.Duration) error {
	return p.setTime(ctx, qtermcmd.RepeatRate, d, 2*qtermcmd.Tick)
}

// SetBlinkPeriod sets how often LEDs and outputs blink, from 100 ms to 6.3 s.
func (p *QTERM) SetBlinkPeriod(ctx context.Context, d time.Duration) error {
	return p.setTime(ctx, qtermcmd.BlinkRate, d, 2*qtermcmd.Tick)
}

// SetKeyMode switches the keys' click and repeat.
func (p *QTERM) SetKeyMode(ctx context.Context, click, repeat bool) error {
	return p.set(ctx, qtermcmd.KeyMode, bit(click)*qtermcmd.ClickBit|bit(repeat)*qtermcmd.RepeatBit)
}

// SetShiftMode sets whether shift locks, and whether its LED shows that it is active.
func (p *QTERM) SetShiftMode(ctx context.Context, lock, led bool) error {
	return p.set(ctx, qtermcmd.ShiftMode, bit(lock)*qtermcmd.ShiftLockBit|bit(!led)*qtermcmd.NoShiftLEDBit)
}

// SetFlowControl switches XON and XOFF, in duplex mode.
func (p *QTERM) SetFlowControl(ctx context.Context, on bool) error {
	err := p.set(ctx, qtermcmd.FlowControl, bit(on))
	if err == nil {
		p.qterm.obeysFlow.Store(on && !p.qterm.packets)
		p.qterm.stopped.Store(false)
	}
	return err
}

// SetTimeout makes the display go dark and blank after 20 s to 21 min without
// activity, until the next drawing. The default, 0, is never.
func (p *QTERM) SetTimeout(ctx context.Context, d time.Duration) error {
	n, err := toUnits("the time-out", d, qtermcmd.TimeoutUnit, 0, qtermcmd.MaxValue)
	if err != nil {
		return err
	}
	return p.withBus(ctx, func() error {
		p.qterm.timeout = time.Duration(n) * qtermcmd.TimeoutUnit
		return p.send(ctx, batchOf(qtermcmd.Timeout, n))
	})
}

// DisplayOff makes the display dark and blank, until the next drawing.
func (p *QTERM) DisplayOff(ctx context.Context) error {
	return p.sendAndInvalidate(ctx, qtermcmd.DisplayOff)
}

// RunMacro runs one of the 48 macros of a QTERM-IV or P40. The next drawing replaces the macro's output.
func (p *QTERM) RunMacro(ctx context.Context, n int) error {
	if !p.qterm.iv {
		return p.unsupported("macros")
	}
	return p.sendAndInvalidate(ctx, qtermcmd.RunMacro, n)
}

// sendAndInvalidate sends a command that leaves the screen and the modes unknown.
func (p *QTERM) sendAndInvalidate(ctx context.Context, c *wire.Command, values ...int) error {
	return p.withBus(ctx, func() error {
		p.screen.drawn, p.screen.redraw = false, max(p.screen.redraw, redrawAll)
		return p.send(ctx, batchOf(c, values...))
	})
}

// FlushKeys drops the keys in the terminal's buffer.
func (p *QTERM) FlushKeys(ctx context.Context) error {
	if p.qterm.packets { // the command also erases the entry on the screen
		p.screenDirty.Store(true)
	}
	return p.sendWithBus(ctx, batchOf(qtermcmd.FlushKeys))
}

// DiscardKeys implements [KeyTimer].
func (p *QTERM) DiscardKeys(ctx context.Context) error { return p.FlushKeys(ctx) }

// SaveParameters stores the current parameters for the next power-on, including those that the driver sets: no
// wrapping and no insert mode. The EEPROM lasts for 10,000 writes.
func (p *QTERM) SaveParameters(ctx context.Context) error {
	return p.sendWithBus(ctx, batchOf(qtermcmd.Save))
}

// Reset restarts the terminal with its stored parameters and a blank screen.
func (p *QTERM) Reset(ctx context.Context) error {
	return p.withBus(ctx, func() error {
		p.screen.settings, p.qterm.timeout = nil, 0
		reset := batchOf(qtermcmd.Reset)
		if p.qterm.packets && p.qterm.prefix == nil {
			// The reset would swallow the end of its packet (2.2.23), so that is sent afterwards.
			if err := p.transmit(ctx, frame{burst: reset.steps}); err != nil {
				return err
			}
			reset = &batch{steps: []step{{}}}
		}
		err := p.releaseScreen(ctx, reset)
		if errors.Is(err, ErrNoAnswer) && p.qterm.packets { // it may restart before the packet ends
			return ctx.Err()
		}
		return err
	})
}

// ReceiveAux sets whether bytes from the bar code port are delivered as keys.
func (p *QTERM) ReceiveAux(ctx context.Context, on bool) error {
	return p.set(ctx, qtermcmd.Aux, bit(on))
}

// SendAux sends bytes on the bar code port.
func (p *QTERM) SendAux(ctx context.Context, data []byte) error {
	b := &batch{}
	for part := range slices.Chunk(data, int(qtermcmd.MaxValue)) {
		b.call(qtermcmd.Aux.WithPayload(qtermcmd.Counted(part), qtermcmd.AuxSend))
		b.addTime(time.Duration(len(part)) * qtermcmd.AuxByteTime)
	}
	return p.sendWithBus(ctx, b)
}
