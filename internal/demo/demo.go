// Package demo holds the sample hosts of "faceplate demo": small programs that
// speak each family's protocol to a panel in the same process.
package demo

import (
	"context"

	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/view"
)

// Exhibit is a panel and the sample host that goes behind it.
type Exhibit struct {
	Name, Model string
	About       string   // what the host does, in a few words
	Settings    []string // NAME=VALUE
	Legends     view.Legends
}

// Exhibits returns one exhibit for each family.
func Exhibits() []Exhibit {
	return []Exhibit{{Name: "pump", Model: "qterm2"}, {Name: "alarms", Model: "apt1000g"}, {Name: "stock", Model: "qtp-f4"}, {Name: "till", Model: "kube"}}
}

// Run is the host of p until ctx ends.
func (e Exhibit) Run(ctx context.Context, p *panel.Panel) { <-ctx.Done() }
