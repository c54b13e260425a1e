package bridge

import (
	"context"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

// signal is an indicator that both panels have, and that the real one's driver can set.
type signal struct {
	name           string
	source, target device.Indicator
	sent           string // the source's value that was last set
}

// restValues are what a stopped bridge leaves: the lamps are out, and its last notice is readable.
var restValues = map[device.IndicatorKind]string{
	device.LED: device.Off, device.Output: device.Off, device.Backlight: device.On,
}

func signalsOf(from *device.Model, to device.Config, start device.Snapshot) (list []signal) {
	settable := to.Drive().Indicators
	for _, source := range from.Indicators {
		target, err := to.Model().Indicator(source.Name)
		if err != nil || settable[target.Name] == nil {
			continue
		}
		g := signal{name: source.Name, source: source, target: target}
		if source.Kind == device.Contrast {
			g.sent = start.Indicators[g.name] // the real display keeps its own until the host changes it
		}
		list = append(list, g)
	}
	return list
}

// set gives the real panel a value of the source, unless that is "" or already set.
func (g *signal) set(ctx context.Context, to host.Panel, value string) error {
	if value == g.sent || value == "" {
		return nil
	}
	err := to.(host.IndicatorSetter).SetIndicator(ctx, g.name, g.convert(value))
	if err == nil {
		g.sent = value
	}
	return err
}

// convert returns the target's value that is nearest to one of the source's.
func (g *signal) convert(value string) string {
	from, to := g.source.Values, g.target.Values
	switch {
	case g.source.Kind == device.Contrast || g.source.Kind == device.Brightness:
		steps := max(len(from)-1, 1)
		return to[(max(slices.Index(from, value), 0)*(len(to)-1)+steps/2)/steps]
	case slices.Contains(to, value):
		return value
	}
	return device.On // a lamp that cannot blink
}
