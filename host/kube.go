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

// KUBE is a Custom KUBE DL. It is sent only what its manual has for the emulation
// that the settings name.
type KUBE struct {
	*driver
	kube *kube
}

// only runs an operation that one emulation alone has, on a panel that is set up.
func (p *KUBE) only(ctx context.Context, table *wire.Table, what string, operation func() error) error {
	if p.drive.Table != table {
		return p.lacks(fmt.Sprintf("%s with emulation=%s", what, p.drive.Table.Name))
	}
	return p.inTurn(ctx, func() error {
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
	return p.inTurn(ctx, func() error {
		p.drop(string(device.Brightness))
		return p.send(ctx, batchOf(p.kube.either(kubecmd.Brightness, kubecmd.BrightnessCD), level))
	})
}

// SetBlink blinks the display with a period of up to 25.4 s, or stops that with 0.
// It needs emulation=escpos.
func (p *KUBE) SetBlink(ctx context.Context, period time.Duration) error {
	n, err := units("the period", period, 2*kubecmd.BlinkUnit, 0, kubecmd.BlinkDark-1)
	if err != nil {
		return err
	}
	return p.only(ctx, kubecmd.EscPos, "blinking", func() error { return p.keepBatch(ctx, "blink", batchOf(kubecmd.Blink, n)) })
}

// SetClock clears the screen, sets the clock and shows it, until the lower row is
// written. It needs emulation=escpos.
func (p *KUBE) SetClock(ctx context.Context, hour, minute int) error {
	b := batchOf(kubecmd.SetClock, hour, minute)
	if b.err != nil {
		return b.err
	}
	return p.only(ctx, kubecmd.EscPos, "clock", func() error {
		fill(p.screen.want, blank)
		fill(p.screen.shown, blank)
		return p.showClock(ctx, b)
	})
}

// ShowClock shows the clock again. It needs emulation=escpos.
func (p *KUBE) ShowClock(ctx context.Context) error {
	return p.only(ctx, kubecmd.EscPos, "clock", func() error { return p.showClock(ctx, batchOf(kubecmd.ShowClock)) })
}

func (p *KUBE) showClock(ctx context.Context, b *batch) error {
	p.screen.cede(kubecmd.Cols, len(p.screen.want))
	return p.send(ctx, b)
}

// DefineMacro stores a screen of up to two rows, for [KUBE.RunMacro] to type. It
// needs emulation=escpos.
func (p *KUBE) DefineMacro(ctx context.Context, rows ...string) error {
	if err := p.checkRows(rows); err != nil {
		return err
	}
	return p.only(ctx, kubecmd.EscPos, "macro", func() error {
		// The macro selects its own sets, and selects nothing while it is being defined.
		player, macro := *p.kube, batchOf(kubecmd.Clear)
		player.selectSet(macro, 0)
		player.useGlyphs(macro, false)
		for row, text := range rows {
			macro.call(p.drive.MoveTo(row, 0))
			for _, c := range p.cells(text, kubecmd.Cols) {
				player.put(macro, c)
			}
		}
		if size := len(piece(macro.steps).bytes()); size > kubecmd.MaxMacro {
			return fmt.Errorf("the macro would have %d bytes, and the display holds %d", size, kubecmd.MaxMacro)
		}
		mark := batchOf(kubecmd.DefineMacro).steps
		// As one step it cannot be broken off, which would leave the display recording.
		var whole step
		for _, s := range slices.Concat(mark, macro.steps, mark) {
			whole = step{append(whole.data, s.data...), whole.time + s.time}
		}
		return p.keepBatch(ctx, "macro", &batch{steps: []step{whole}})
	})
}

// RunMacro types the macro again and again, until the next command. It takes up to
// 5.1 s for each character, and holds the screen for up to 12.75 s.
func (p *KUBE) RunMacro(ctx context.Context, perCharacter, hold time.Duration) error {
	const most = 255
	n, err := units("the time for a character", perCharacter, kubecmd.MacroCharUnit, 0, most)
	if err != nil {
		return err
	}
	m, err := units("the time to hold", hold, kubecmd.MacroHoldUnit, 0, most)
	if err != nil {
		return err
	}
	return p.only(ctx, kubecmd.EscPos, "macro", func() error { return p.handOver(ctx, batchOf(kubecmd.RunMacro, n, m)) })
}

// SelfTest shows the display's test screens, until the next command. It needs
// emulation=escpos.
func (p *KUBE) SelfTest(ctx context.Context) error {
	return p.only(ctx, kubecmd.EscPos, "self-test", func() error { return p.handOver(ctx, batchOf(kubecmd.SelfTest)) })
}

// ScrollMessage runs up to 39 characters through the upper row, until the next
// command. It needs emulation=cd5220.
func (p *KUBE) ScrollMessage(ctx context.Context, text string) error {
	return p.only(ctx, kubecmd.CD5220, "scrolling message", func() error {
		b := &batch{}
		p.kube.selectSet(b, 0)
		p.kube.useGlyphs(b, false)
		codes := p.encode(text, &p.kube.sets[0])
		b.commandWith(kubecmd.ScrollMessage, append(codes[:min(len(codes), kubecmd.MaxMessage)], wire.CR))
		p.screen.forget()
		fill(p.screen.want[:kubecmd.Cols], blank)
		return p.send(ctx, b)
	})
}

// Print passes bytes to the printer behind the display. They may not hold the
// command that selects a device, ESC =.
func (p *KUBE) Print(ctx context.Context, data []byte) error {
	if i := indexOfCommand(data, kubecmd.SelectDevice); i >= 0 {
		return fmt.Errorf("the data holds ESC = at offset %d, which the display would take for itself", i)
	}
	b := batchOf(kubecmd.SelectDevice, int(kubecmd.Printer))
	for part := range slices.Chunk(data, p.drive.Burst) {
		b.steps = append(b.steps, step{data: part})
	}
	b.command(kubecmd.SelectDevice, int(kubecmd.Display))
	return p.inTurn(ctx, func() error {
		err := p.send(ctx, b)
		if err != nil { // the printer may still be selected
			p.screen.need = max(p.screen.need, needModes)
		}
		return err
	})
}
