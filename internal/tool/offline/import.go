package offline

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

// LineSettings returns the settings of a line as NAME=VALUE, apart from those that the model refuses.
func LineSettings(model *device.Model, line *traffic.Line) (taken, refused []string) {
	if line == nil {
		return nil, nil
	}
	settings := []string{device.SettingBaud + "=" + strconv.Itoa(line.Baud)}
	if line.Format != "" {
		settings = append(settings, device.SettingFormat+"="+line.Format)
	}
	for _, s := range settings {
		if _, err := model.Configure("", s); err == nil {
			taken = append(taken, s)
		} else {
			refused = append(refused, s)
		}
	}
	return taken, refused
}

// Import writes a capture as the recording of a factory-new panel with these settings.
func Import(w io.Writer, source *capture.Source, config device.Config) error {
	d, err := device.New(config, device.Wiring{})
	if err != nil {
		return err
	}
	header := recording.HeaderOf(d, "")
	header.Started, header.Tapped = time.Time{}, source.TwoWay
	buffered := bufio.NewWriter(w)
	out := recording.NewWriter(buffered, header)
	var marks wire.Unmarker
	for last := time.Duration(0); ; {
		e, err := source.Next()
		if errors.Is(err, io.EOF) {
			return errors.Join(out.Write(recording.Event{At: last, Kind: recording.End}), buffered.Flush())
		}
		if err != nil {
			return err
		}
		if e.Kind == recording.FromHost {
			e.Chunks = cloneAll(hostChunks(source, e, d.Port, &marks))
		}
		last = e.At
		if err := out.Write(e); err != nil {
			return err
		}
	}
}

func cloneAll(chunks iter.Seq[wire.Chunk]) (all []wire.Chunk) {
	for c := range chunks {
		all = append(all, wire.Chunk{Data: bytes.Clone(c.Data), Marked: c.Marked})
	}
	return all
}
