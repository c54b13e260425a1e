package warnlog

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

func recorded(t *testing.T, host string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("../../tool/detect/testdata/hosts", host+".bin"))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// modelHints returns the models that the log advises, when the panel gets data in pieces of a size.
func modelHints(t *testing.T, model string, data []byte, size int) (models []string) {
	t.Helper()
	config, err := catalog.Configure(model, "")
	if err != nil {
		t.Fatal(err)
	}
	log := New(func(text string) {
		if _, advice, found := strings.Cut(text, "try the model "); found {
			models = append(models, strings.Fields(advice)[0])
		}
	}).For(config.Model())
	d, err := device.New(config, device.Wiring{Warn: log.Add})
	if err != nil {
		t.Fatal(err)
	}
	for piece := range slices.Chunk(data, size) {
		log.Saw(piece)
		d.Receive(wire.Chunk{Data: piece})
	}
	d.EndInput()
	log.Flush()
	return models
}

func TestAHostOfAnotherFamilyGetsOneHint(t *testing.T) {
	for _, c := range []struct{ panel, host, want string }{
		{"kube", "lcdd-mtxorb", "lk204-25"},
		{"kube", "lcd4linux-matrixorbital", "lk204-25"},
		{"kube", "ncurses-vt100", "vt100"},
		{"kube", "ncurses-vt52", "vt100"},
		{"kube", "lcd4linux-wincor-ba63", "ba63"},
		{"kube", "lcdd-serialvfd-8", "ba63"},
		{"kube", "lcdd-serialpos-aedex", "pole"},
		{"kube", "ncurses-viewpoint", "qtp"},
		{"apt1000g", "lcdd-serialpos-epson", "kube"},
	} {
		for _, size := range []int{1, 17, 4096} {
			got := modelHints(t, c.panel, recorded(t, c.host), size)
			if len(got) != 1 || !strings.HasPrefix(got[0], c.want) {
				t.Errorf("%s on a %s, in pieces of %d: got %q, want %s", c.host, c.panel, size, got, c.want)
			}
		}
	}
}

func TestAHostThatChangesLaterGetsAHint(t *testing.T) {
	data := append(bytes.Repeat([]byte("\fTOTAL 12.50"), 1000), recorded(t, "lcdd-mtxorb")...)
	if got := modelHints(t, "kube", data, 32); !slices.Equal(got, []string{"lk204-25"}) {
		t.Errorf("got %q", got)
	}
}

func TestNoModelIsAdvisedWithoutABetterOne(t *testing.T) {
	for _, c := range []struct{ panel, host string }{
		{"lk204-25", "lcd4linux-matrixorbital"}, // it switches two outputs that the panel lacks
		{"kube", "lcd4linux-milford"},
		{"kube", "lcd4linux-cwlinux"},
		{"kube", "lcdd-cwlnx"},
	} {
		for _, size := range []int{1, 17, 4096} {
			if got := modelHints(t, c.panel, recorded(t, c.host), size); got != nil {
				t.Errorf("%s on a %s, in pieces of %d: got %q", c.host, c.panel, size, got)
			}
		}
	}
}
