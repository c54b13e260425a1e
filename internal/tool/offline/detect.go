package offline

import (
	"errors"
	"io"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Detect guesses the panel from the host's bytes. mayBeHex says that the user has asked for the
// bytes of a file as they are.
func Detect(source *capture.Source, mayBeHex bool) (detect.Result, error) {
	d := detect.New()
	d.MayBeHex = mayBeHex && source.Header == nil
	if source.Line != nil {
		d.SetLine(*source.Line)
	}
	for {
		e, err := source.Next()
		switch {
		case errors.Is(err, io.EOF):
			return d.Result(), nil
		case err != nil:
			return detect.Result{}, err
		case e.Kind == recording.FromHost:
			for _, c := range e.Chunks {
				d.Add(c)
			}
		}
	}
}

// HostScore returns a [capture.Options.Score] for the host of a model, or of any model if that is nil.
func HostScore(model *device.Model) func([]wire.Chunk) float64 {
	return func(chunks []wire.Chunk) float64 {
		d := detect.New()
		for _, c := range chunks {
			d.Add(c)
		}
		result := d.Result()
		if result.Inconclusive != nil && result.Inconclusive.Reason == detect.Foreign {
			return 0 // another protocol's bytes are commands only by chance
		}
		for _, candidate := range result.Ranking {
			if model == nil || candidate.Family == model.Family {
				return candidate.Score
			}
		}
		return 0
	}
}
