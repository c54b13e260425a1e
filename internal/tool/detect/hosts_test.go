package detect_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

const none = "-"

// recorded is a stream from a real host. testdata/README.md explains the labels.
type recorded struct {
	name, model, similar string
	data                 []byte
}

func recordedStreams(t *testing.T) (all []recorded) {
	labels, err := os.ReadFile("testdata/hosts.txt")
	must(t, err)
	for line := range strings.Lines(string(labels)) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		var s recorded
		_, err = fmt.Sscan(line, &s.name, &s.model, &s.similar)
		must(t, err)
		s.data, err = os.ReadFile(filepath.Join("testdata/hosts", s.name+".bin"))
		must(t, err)
		all = append(all, s)
	}
	files, err := filepath.Glob("testdata/hosts/*.bin")
	must(t, err)
	if len(files) != len(all) {
		t.Fatalf("%d streams have %d labels", len(files), len(all))
	}
	return all
}

// outcome is how an answer compares with a stream's label.
type outcome int

const (
	right outcome = iota
	unsure
	calledNoise
	wrong
	outcomes
)

// judge takes another model of the right family for unsure, since a piece may not show the size.
func (s recorded) judge(r *detect.Result) outcome {
	m, err := catalog.Find(s.model)
	inCatalogue := err == nil
	switch {
	case r.Guess == nil && r.Inconclusive.Reason == detect.Noise:
		return calledNoise
	case r.Guess == nil && inCatalogue:
		return unsure
	case r.Guess == nil, r.Guess.Model == s.model, r.Guess.Model == s.similar:
		return right
	case !inCatalogue && (s.model != none || s.similar != none) && takesANSI(r.Guess) &&
		bytes.Contains(s.data, []byte(wire.CSI)):
		return right // Until the stream's own model is there, another ANSI terminal stands in for it.
	case inCatalogue && m.Family == r.Ranking[0].Family:
		return unsure
	}
	return wrong
}

func TestEachRecordedStreamGetsItsAnswer(t *testing.T) {
	for _, s := range recordedStreams(t) {
		result := detectAll(s.data)
		if s.judge(&result) != right {
			t.Errorf("%s is for the model %s, got\n%s", s.name, s.model, &result)
		}
	}
}

// TestAccuracyOnRecordedStreams prints the first table of accuracy in docs/reference/captures.md.
func TestAccuracyOnRecordedStreams(t *testing.T) {
	const cuts, whole = 20, 0
	table := "\n| Host | Whole | 100 bytes | 300 bytes |\n|---|---|---|---|"
	r, all := rand.New(rand.NewPCG(*seed, 0)), recordedStreams(t)
	for _, host := range []string{"lcdd", "ncurses", "lcd4linux"} {
		table += "\n| " + host
		for _, size := range []int{whole, 100, 300} {
			var n [outcomes]int
			count := func(s recorded, data []byte) {
				result := detectAll(data)
				n[s.judge(&result)]++
			}
			for _, s := range all {
				switch {
				case !strings.HasPrefix(s.name, host+"-"):
				case size == whole:
					count(s, s.data)
				case size < len(s.data):
					for range cuts {
						count(s, s.data[r.IntN(len(s.data)-size):][:size])
					}
				}
			}
			table += fmt.Sprintf(" | %d / %d / %d / %d", n[right], n[unsure], n[calledNoise], n[wrong])
			if n[wrong]*100 > 5*n[right] {
				t.Errorf("%s, %d bytes: %d right and %d wrong", host, size, n[right], n[wrong])
			}
		}
		table += " |"
	}
	t.Log("right / unsure / noise / wrong" + table)
}

func TestAccuracyAtAWrongRate(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 0))
	var tried, noise int
	for _, s := range recordedStreams(t) {
		for _, ratio := range []float64{0.25, 0.5, 2, 4} {
			result := detectAll(uart(r, s.data, ratio))
			tried++
			if verdict(&result) == string(detect.Noise) {
				noise++
			} else if result.Guess != nil {
				t.Errorf("%s at %v times its rate:\n%s", s.name, ratio, &result)
			}
		}
	}
	t.Logf("%d of %d are called noise", noise, tried)
	if noise*100 < 95*tried {
		t.Fail()
	}
}
