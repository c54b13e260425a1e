// Package catalog lists the models that Faceplate can be. Every command, view and
// driver finds its model here, so a new family needs only a line in this list.
package catalog

import (
	"slices"
	"sync"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/apt"
	"github.com/faceplate-hmi/faceplate/device/ba63"
	"github.com/faceplate-hmi/faceplate/device/cfa"
	"github.com/faceplate-hmi/faceplate/device/kube"
	"github.com/faceplate-hmi/faceplate/device/led8"
	"github.com/faceplate-hmi/faceplate/device/orbital"
	"github.com/faceplate-hmi/faceplate/device/pole"
	"github.com/faceplate-hmi/faceplate/device/qterm"
	"github.com/faceplate-hmi/faceplate/device/qtp"
	"github.com/faceplate-hmi/faceplate/device/vt100"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

var builtIn = sync.OnceValue(func() []*device.Model {
	return slices.Concat(
		kube.Models(),
		qterm.Models(),
		qtp.Models(),
		apt.Models(),
		led8.Models(),
		vt100.Models(),
		orbital.Models(),
		ba63.Models(),
		pole.Models(),
		cfa.Models(),
	)
})

// registered holds what [Register] was given.
var registered []*device.Model

// Register adds a program's own models, for packages host and faceplatetest to find
// by name. Call it from an init function, since it is not safe for concurrent use.
func Register(models ...*device.Model) { registered = append(registered, models...) }

// Models returns every model. They are shared: copy one before changing it.
func Models() []*device.Model { return slices.Concat(builtIn(), registered) }

// Find returns the model with the given name, such as qterm4, or with the name on
// its case, such as QTERM-IV. Letter case, blanks and punctuation do not count.
func Find(name string) (*device.Model, error) {
	return names.Model(name, Models())
}

// Configure finds a model and checks its settings, as [device.Model.Configure] does.
func Configure(model, dir string, assignments ...string) (device.Config, error) {
	m, err := Find(model)
	if err != nil {
		return device.Config{}, err
	}
	return m.Configure(dir, assignments...)
}
