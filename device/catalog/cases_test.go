package catalog_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/script"
	"github.com/faceplate-hmi/faceplate/internal/testkit/acme"
	"github.com/faceplate-hmi/faceplate/wire"
)

const root = "../../"

// commandID is the same for a command and for its copy in another table.
type commandID struct{ family, name, prefix string }

type caseRun struct {
	results []script.Result
	sent    map[commandID]bool
}

// The made-up family passes the same tests as the real ones.
func init() { catalog.Register(acme.Models()...) }

func caseFiles() []string {
	files, _ := filepath.Glob(root + "device/*/testdata/*" + script.Extension) // the pattern is well formed
	return append(files, root+"internal/testkit/acme/testdata")
}

var runCases = sync.OnceValue(func() caseRun {
	run := caseRun{sent: map[commandID]bool{}}
	runner := script.Runner{Models: catalog.Models(), Trace: func(m *device.Model, t *wire.Token) {
		if t.Kind == wire.Known {
			run.sent[commandID{m.Family, t.Command.Name, t.Command.Prefix}] = true
		}
	}}
	for result := range runner.Run(append(caseFiles(), root+"examples")...) {
		run.results = append(run.results, result)
	}
	return run
})

func TestCases(t *testing.T) {
	for _, result := range runCases().results {
		file := strings.TrimPrefix(filepath.ToSlash(result.File), root)
		t.Run(fmt.Sprintf("%s:%d", file, result.Line), func(t *testing.T) {
			if result.Failure != "" {
				t.Error(result.Failure)
			}
		})
	}
}

func TestEveryCommandHasACase(t *testing.T) {
	reported := map[commandID]bool{}
	for _, m := range catalog.Models() {
		for _, table := range m.Tables {
			for _, c := range table.Commands {
				if id := (commandID{m.Family, c.Name, c.Prefix}); !runCases().sent[id] && !reported[id] {
					reported[id] = true
					t.Errorf("no .panel case sends a %s %q: %s", m.Family, c.Name, c.Syntax())
				}
			}
		}
	}
}
