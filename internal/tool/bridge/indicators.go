package bridge

import (
	"context"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

// indicatorLink copies an indicator of the emulated panel to the real panel's indicator of the same name.
type indicatorLink struct {
	source, target device.Indicator
	sent           string // the source value that was last copied
}

// stoppedValues are set when the bridge stops: lamps off, and the backlight on so that the notice is readable.
var stoppedValues = map[device.IndicatorKind]string{
	device.LED: device.Off, device.Output: device.Off, device.Backlight: device.On,
}

func linkIndicators(from *device.Model, to device.Config, start device.Snapshot) (list []*indicatorLink) {
	settable := to.Drive().Indicators
	for _, source := range from.Indicators {
		target, err := to.Model().Indicator(source.Name)
		if err != nil || settable[target.Name] == nil {
			continue
		}
		l := &indicatorLink{source: source, target: target}
		if source.Kind == device.Contrast {
			l.sent = start.Indicators[source.Name] // keep the real panel's contrast until the host sets one
		}
		list = append(list, l)
	}
	return list
}

// set sends a source value to the real panel, unless it is "" or was already sent.
func (l *indicatorLink) set(ctx context.Context, to host.Panel, value string) error {
	if value == l.sent || value == "" {
		return nil
	}
	err := to.(host.IndicatorSetter).SetIndicator(ctx, l.source.Name, l.convert(value))
	if err == nil {
		l.sent = value
	}
	return err
}

// convert returns the target's value that is nearest to one of the source's.
func (l *indicatorLink) convert(value string) string {
	from, to := l.source.Values, l.target.Values
	switch {
	case l.source.Kind == device.Contrast || l.source.Kind == device.Brightness:
		steps := max(len(from)-1, 1)
		return to[(max(slices.Index(from, value), 0)*(len(to)-1)+steps/2)/steps]
	case slices.Contains(to, value):
		return value
	}
	return device.On // the target lamp cannot blink
}
