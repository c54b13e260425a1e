package config

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/rogpeppe/go-internal/txtar"
)

// BenchmarkShapes shows that the cost is linear: ns/key must not grow with the keys.
func BenchmarkShapes(b *testing.B) {
	for _, shape := range []struct{ name, head, each, tail string }{
		{"keys", "", "key%d = 1\n", ""},
		{"tables", "", "[table%d]\n", ""},
		{"dotted", "", "a.b%d.c = 1\n", ""},
		{"deep", "a", ".b%d", " = 1\n"},
		{"inline", "a = {", "k%d = 1, ", "z = 1}\n"},
		{"list", "a = [", "{k = %d}, ", "]\n"},
		{"arrays", "", "[[array%[1]d]]\n[[array%[1]d]]\n", ""},
		{"panels", "", "[[panel]]\nmodel = 'kube'\nname = 'p%d'\n", ""},
		{"faults", "", "key%d = 1\n", strings.Repeat("key0 = 2\n", 2*maxSyntaxFaults)},
	} {
		for _, keys := range []int{4_000, 40_000} {
			b.Run(fmt.Sprintf("%s/%d", shape.name, keys), func(b *testing.B) {
				text := []byte(shape.head)
				for i := range keys {
					text = fmt.Appendf(text, shape.each, i)
				}
				path := write(b, filepath.Join(b.TempDir(), "plant.toml"), string(text)+shape.tail)
				for b.Loop() {
					_, _ = Load(path)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*keys), "ns/key")
			})
		}
	}
}

// FuzzTreeAgreesWithTheLibrary holds the tree's own rules against the library's decoder.
func FuzzTreeAgreesWithTheLibrary(f *testing.F) {
	cases, err := os.ReadFile(filepath.Join("testdata", "faults.txtar"))
	if err != nil {
		f.Fatal(err)
	}
	for _, file := range txtar.Parse(cases).Files {
		f.Add(string(file.Data))
	}
	lines := []string{
		"a = 1", "a = []", "a = [{b = 1}]", "a = {b = 1}", "a.b = 1", "a.b.c = 1", "b.c = 1", "b = 1",
		"[a]", "[a.b]", "[[a]]", "[[a.b]]",
	}
	for _, first := range lines {
		for _, second := range lines {
			f.Add(first + "\n" + second + "\n[a]\nb.d = 1")
			f.Add(first + "\n" + second)
		}
	}
	for _, value := range []string{
		"{b = 1, b = 2}", "[{b.c = 1, b = 2}]", "99999999999999999999", "2026-02-30", "[\n1e999]", "[\n",
	} {
		f.Add("\na = " + value)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, fault := buildTree([]byte(text), nil)
		if err := toml.Unmarshal([]byte(text), new(map[string]any)); (err == nil) != (fault == nil) {
			t.Errorf("the library says %v, and the tree %v", err, fault)
		}
	})
}
