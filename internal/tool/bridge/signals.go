package bridge

import (
	"context"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

// signal is an indicator that both panels have.
type signal struct {
	name, sent string
	atRest     string // what a stopped bridge leaves, or "" for what it was
	set        setter
}

// restValues put the lamps out, and keep the last notice readable.
var restValues = map[device.IndicatorKind]string{
	device.LED: device.Off, device.Output: device.Off, device.Backlight: device.On,
}

type setter func(ctx context.Context, value string) error

func (g *signal) carry(ctx context.Context, s device.Snapshot) error {
	value := s.Indicators[g.name]
	if value == g.sent || value == "" {
		return nil
	}
	err := g.set(ctx, value)
	if err == nil {
		g.sent = value
	}
	return err
}

func signalsOf(from, to *device.Model, p host.Panel, start device.Snapshot) (list []signal) {
	for _, source := range from.Indicators {
		target, err := to.Indicator(source.Name)
		if err != nil {
			continue
		}
		g := signal{name: source.Name, atRest: restValues[source.Kind], set: setterOf(p, source, target)}
		if source.Kind == device.Contrast {
			g.sent = start.Indicators[g.name] // the real glass keeps its own until the host asks
		}
		if g.set != nil {
			list = append(list, g)
		}
	}
	return list
}

// contraster is a QTERM or an APT.
type contraster interface {
	SetContrast(ctx context.Context, level int) error
}

var lights = map[string]host.Light{device.Off: host.Off, device.On: host.On, device.Blink: host.Blink}

// setterOf returns nil where the driver cannot set the indicator.
func setterOf(p host.Panel, source, target device.Indicator) setter {
	switch p := p.(type) {
	case *host.KUBE:
		if source.Kind == device.Brightness {
			return func(ctx context.Context, v string) error { return p.SetBrightness(ctx, device.Value(v).Int()) }
		}
	case *host.QTERM:
		n, _ := strconv.Atoi(source.Name[len(source.Name)-1:]) // of led2 or dig0
		switch source.Kind {
		case device.LED:
			return func(ctx context.Context, v string) error { return p.SetLED(ctx, n, lights[v]) }
		case device.Output:
			return func(ctx context.Context, v string) error { return p.SetOutput(ctx, n, lights[v]) }
		case device.Backlight:
			return func(ctx context.Context, v string) error { return p.SetBacklight(ctx, v == device.On) }
		}
	}
	if p, ok := p.(contraster); ok && source.Kind == device.Contrast {
		return func(ctx context.Context, v string) error {
			steps := len(source.Values) - 1
			return p.SetContrast(ctx, (max(slices.Index(source.Values, v), 0)*(len(target.Values)-1)+steps/2)/steps)
		}
	}
	return nil
}
