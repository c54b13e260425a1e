//go:build e2e

package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/docs"
)

func TestGuideReplaceAPanel(t *testing.T) {
	useBrowser(t)
	g := readGuide(t, "docs/guides/replace-a-panel.md")
	folder := filepath.Join(g.home, "faceplate")
	linkSources(t, g.clone, folder)

	g.after("faceplate setup", func() { followSetupPage(g) })
	g.before("serve --check", func() {
		// The reader adds the guide's lines for a tablet to the top of the saved file.
		i := slices.IndexFunc(g.page.Blocks, func(b docs.Block) bool { return b.Language == "toml" })
		saved, err := os.ReadFile(filepath.Join(folder, "faceplate.toml"))
		must(t, err)
		g.save("faceplate.toml", g.page.Blocks[i].Text+string(saved))
	})
	g.follow()
}

// linkSources makes a folder in which the reader can build the program without writing to the clone.
func linkSources(t *testing.T, clone, folder string) {
	must(t, os.Mkdir(folder, 0o755))
	entries, err := os.ReadDir(clone)
	must(t, err)
	for _, entry := range entries {
		name := entry.Name()
		if name == "go.mod" || name == "go.sum" || entry.IsDir() && name != ".git" {
			must(t, os.Symlink(filepath.Join(clone, name), filepath.Join(folder, name)))
		}
	}
}

// followSetupPage takes the guide's steps in the browser, and presses only buttons that the guide names.
func followSetupPage(g *guide) {
	t := g.t
	text, err := os.ReadFile(filepath.Join(g.clone, g.page.Path))
	must(t, err)
	machine, port := newPress(t, time.Second)
	p := &setupPage{tab: openTab(t, g.actual("http://127.0.0.1:8080/setup"))}
	named := func(button string) string {
		if !strings.Contains(string(text), `"`+button+`"`) {
			t.Errorf("%s does not name the button %q", g.page.Path, button)
		}
		return button
	}

	p.fill("model", "qterm2")
	p.awaitElement(".wiring")
	p.fill("line", port)
	p.press(named("Next: Listen"))

	p.awaitText(".guess "+screenText, "Stroke   85 mm")
	machine.idle.Store(true)
	p.press(named("This one"))

	p.press(named("QDATA file"))
	p.awaitText(".side", named("Choose the file"))
	p.upload("press.qdt", []byte(`<k03> 'J+' <kr03> 'S' <k02> 'GO'`))
	p.awaitText(".side", "Loaded press.qdt")
	p.press(named("Edit keys"))
	for key, label := range map[string]string{"k03": "JOG +", "k02": "START"} {
		p.pickKey(key)
		p.fill("label", label)
		p.press("Done")
	}
	p.press(named("Next: Finish"))

	p.fill("name", "press")
	p.press(named("Save and start"))
	p.awaitText(".running", named("Open the panel"))
	kiosk := openTab(t, g.actual("http://127.0.0.1:8080/panels/press/kiosk"))
	machine.operate(kiosk, "Replaced")

	// The test cannot install a service, but it can see that the guide shows the page's command.
	command := g.shown(p.text(".command"))
	if !strings.Contains(string(text), "$ "+command+"\n") {
		t.Errorf("%s does not show the command %q", g.page.Path, command)
	}
	p.mayBeRefused.Store(true) // The guide goes on to stop setup.
	kiosk.mayBeRefused.Store(true)
}
