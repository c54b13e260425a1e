package host

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// KUBE is a Custom KUBE DL. The driver uses only the commands of the emulation that the settings name.
type KUBE struct {
	*driver
	kube *kube
}

// inEmulation sets the panel up and runs operation, or fails if table is not the emulation in use.
func (p *KUBE) inEmulation(ctx context.Context, table *wire.Table, what string, operation func() error) error {
	if p.drive.Table != table {
		return p.unsupported(fmt.Sprintf("%s with emulation=%s", what, p.drive.Table.Name))
	}
	return p.withBus(ctx, func() error {
		if err := p.draw(ctx); err != nil {
			return err
		}
		return operation()
	})
}

// SetBrightness sets 20, 40, 60 or 100 percent.
func (p *KUBE) SetBrightness(ctx context.Context, percent int) error {
	if !slices.Contains([]int{20, 40, 60, 100}, percent) {
		return fmt.Errorf("the brightness is 20, 40, 60 or 100 percent, not %d", percent)
	}
	return p.SetIndicator(ctx, string(device.Brightness), strconv.Itoa(percent))
}

// Fade runs the brightness up or down.
func (p *KUBE) Fade(ctx context.Context, up bool) error {
	level := kubecmd.FadeDown
	if up {
		level = kubecmd.FadeUp
	}
	return p.withBus(ctx, func() error {
		p.removeSetting(string(device.Brightness))
		return p.send(ctx, batchOf(p.kube.forEmulation(kubecmd.Brightness, kubecmd.BrightnessCD), level))
	})
}

// SetBlink blinks the display with a period of up to 25.4 s, or stops that with 0.
// It needs emulation=escpos.
func (p *KUBE) SetBlink(ctx context.Context, period time.Duration) error {
	n, err := toUnits("the period", period, 2*kubecmd.BlinkUnit, 0, kubecmd.BlinkDark-1)
	if err != nil {
		return err
	}
	b := batchOf(kubecmd.Blink, n)
	return p.inEmulation(ctx, kubecmd.EscPos, "blinking", func() error { return p.applySettingBatch(ctx, "blink", b) })
}

// SetClock clears the screen, sets the clock and shows it until the lower row is written. It needs
// emulation=escpos.
func (p *KUBE) SetClock(ctx context.Context, hour, minute int) error {
	b := batchOf(kubecmd.SetClock, hour, minute)
	if b.err != nil {
		return b.err
	}
	return p.inEmulation(ctx, kubecmd.EscPos, "clock", func() error {
		fill(p.screen.want, blank)
		fill(p.screen.shown, blank)
		return p.showClock(ctx, b)
	})
}

// ShowClock shows the clock again. It needs emulation=escpos.
func (p *KUBE) ShowClock(ctx context.Context) error {
	b := batchOf(kubecmd.ShowClock)
	return p.inEmulation(ctx, kubecmd.EscPos, "clock", func() error { return p.showClock(ctx, b) })
}

func (p *KUBE) showClock(ctx context.Context, b *batch) error {
	p.screen.leaveToPanel(kubecmd.Cols, len(p.screen.want))
	return p.send(ctx, b)
}

// DefineMacro stores a screen of up to two rows, for [KUBE.RunMacro] to type. It
// needs emulation=escpos.
func (p *KUBE) DefineMacro(ctx context.Context, rows ...string) error {
	if err := p.checkRows(rows); err != nil {
		return err
	}
	return p.inEmulation(ctx, kubecmd.EscPos, "macro", func() error {
		// Encode with a copy of the protocol's state, because the macro's commands take effect only when it runs.
		encoder, macro := *p.kube, batchOf(kubecmd.Clear)
		encoder.selectSet(macro, 0)
		encoder.useGlyphs(macro, false)
		for row, text := range rows {
			macro.call(p.drive.MoveTo(row, 0))
			for _, c := range p.cells(text, kubecmd.Cols) {
				encoder.put(macro, c)
			}
		}
		if size := len(burst(macro.steps).bytes()); size > kubecmd.MaxMacro {
			return fmt.Errorf("the macro would have %d bytes, and the display holds %d", size, kubecmd.MaxMacro)
		}
		delimiter := batchOf(kubecmd.DefineMacro).steps
		// Send it as one step. If it were interrupted, the display would stay in macro definition.
		var whole step
		for _, s := range slices.Concat(delimiter, macro.steps, delimiter) {
			whole = step{data: append(whole.data, s.data...), time: whole.time + s.time}
		}
		return p.applySettingBatch(ctx, "macro", &batch{steps: []step{whole}})
	})
}

// RunMacro types the macro again and again, until the next command. It takes up to
// 5.1 s for each character, and holds the screen for up to 12.75 s.
func (p *KUBE) RunMacro(ctx context.Context, perCharacter, hold time.Duration) error {
	const most = 255
	n, err := toUnits("the time for a character", perCharacter, kubecmd.MacroCharUnit, 0, most)
	if err != nil {
		return err
	}
	m, err := toUnits("the time to hold", hold, kubecmd.MacroHoldUnit, 0, most)
	if err != nil {
		return err
	}
	b := batchOf(kubecmd.RunMacro, n, m)
	return p.inEmulation(ctx, kubecmd.EscPos, "macro", func() error { return p.releaseScreen(ctx, b) })
}

// SelfTest shows the display's test screens, until the next command. It needs
// emulation=escpos.
func (p *KUBE) SelfTest(ctx context.Context) error {
	b := batchOf(kubecmd.SelfTest)
	return p.inEmulation(ctx, kubecmd.EscPos, "self-test", func() error { return p.releaseScreen(ctx, b) })
}

// ScrollMessage runs up to 39 characters through the upper row, until the next
// command. It needs emulation=cd5220.
func (p *KUBE) ScrollMessage(ctx context.Context, text string) error {
	return p.inEmulation(ctx, kubecmd.CD5220, "scrolling message", func() error {
		b := &batch{}
		p.kube.selectSet(b, 0)
		p.kube.useGlyphs(b, false)
		codes := p.encode(text, &p.kube.sets[0])
		b.call(kubecmd.ScrollMessage.WithPayload(append(codes[:min(len(codes), kubecmd.MaxMessage)], wire.CR)))
		p.screen.invalidate()
		fill(p.screen.want[:kubecmd.Cols], blank)
		return p.send(ctx, b)
	})
}

// Print sends data to the printer behind the display. The data must not contain ESC =, which selects a device.
func (p *KUBE) Print(ctx context.Context, data []byte) error {
	if i := indexOfCommand(data, kubecmd.SelectDevice); i >= 0 {
		return fmt.Errorf("the data holds ESC = at offset %d, which the display would take for itself", i)
	}
	b := batchOf(kubecmd.SelectDevice, int(kubecmd.Printer))
	for part := range slices.Chunk(data, p.drive.Burst) {
		b.steps = append(b.steps, step{data: part})
	}
	b.command(kubecmd.SelectDevice, int(kubecmd.Display))
	return p.withBus(ctx, func() error {
		err := p.send(ctx, b)
		if err != nil { // the printer may still be selected
			p.screen.redraw = max(p.screen.redraw, redrawAll)
		}
		return err
	})
}
