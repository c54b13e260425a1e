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
	words := strings.Fields(model)
	config, err := catalog.Configure(words[0], "", words[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	log := New(func(text string) {
		if _, advice, found := strings.Cut(text, "try the model "); found {
			models = append(models, strings.Fields(advice)[0])
		}
	}).For(config)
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

func TestAHostOfAnotherPanelGetsOneHint(t *testing.T) {
	for _, c := range []struct{ panel, host, want string }{
		{"kube", "lcdd-mtxorb", "lk204-25"},
		{"kube", "lcd4linux-matrixorbital", "lk204-25"},
		{"kube", "ncurses-vt100", "vt100"},
		{"kube", "ncurses-vt52", "vt100"},
		{"kube", "lcd4linux-wincor-ba63", "ba63"},
		{"kube", "lcdd-serialvfd-8", "ba63"},
		{"kube", "lcdd-serialpos-aedex", "pole"},
		{"kube", "lcdd-cfontzpacket-635", "cfa635"},
		{"vt100", "ncurses-vt52", "vt100"},
		{"pole", "lcdd-serialpos-aedex", "pole"},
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

func TestCommandsThatLookLikeTextGetAHint(t *testing.T) {
	aedex := bytes.Repeat([]byte("!#1Coffee 1.20\r!#2TOTAL 12.50\r"), 3)
	for panel, want := range map[string][]string{"kube": {"pole"}, "pole": {"pole"}, "pole emulation=aedex": nil} {
		if got := modelHints(t, panel, aedex, 17); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", panel, got, want)
		}
	}
}

func TestBytesThatWorkGetNoHint(t *testing.T) {
	for panel, screen := range map[string]string{
		"vt100":                "\x1b[2J\x1b[1;1HCoffee 1.20\x1b[2;1HTOTAL 12.50", // detect says ba63
		"vt100 emulation=vt52": "\x1bY  Pump 1\x1bK\x1bY! Level\x1bK",             // detect says qtp-c2
		"led8":                 "\x1bQA12.50\r",                                   // detect says kube
	} {
		if got := modelHints(t, panel, bytes.Repeat([]byte(screen), 30), 17); got != nil {
			t.Errorf("%s: got %q", panel, got)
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

// Detecting makes hundreds of allocations, which would double the memory of a large plant.
func TestAHostThatFitsIsNotDetected(t *testing.T) {
	config, err := catalog.Configure("qterm2", "")
	if err != nil {
		t.Fatal(err)
	}
	allocations := testing.AllocsPerRun(10, func() {
		check := modelCheck{config: &config, sample: []byte("\x1bEPump 2 running")}
		if hint := check.judge(); hint != "" || check.pending() {
			t.Errorf("the hint is %q, or the bytes are still to be judged", hint)
		}
	})
	if allocations > 100 {
		t.Errorf("%v allocations", allocations)
	}
}
