package view

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// labelledQTP returns a QTP with a file of legends, and that file's warnings.
func labelledQTP(t *testing.T, text string) (Panel, []string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "keys.txt")
	config, err := catalog.Configure("qtp-c2", "")
	must(t, err)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	legends, notes, err := ReadLegends(path, config)
	must(t, err)
	p, err := panel.New(panel.Options{Config: config})
	must(t, err)
	t.Cleanup(p.Close)
	return Of(p, Options{Legends: legends}), notes
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// recode gives a QTP's key another code, with ESC 7.
func recode(t *testing.T, v Panel, key, code byte) {
	t.Helper()
	must(t, v.Send([]wire.Chunk{{Data: []byte{wire.ESC, '7', key, code}}}))
}

func TestANameThatIsAnotherKeysLegendIsWarnedOf(t *testing.T) {
	v, notes := labelledQTP(t, "1 = START\nKey 2 = STOP\n12 = UP\nEnter = OK\n")
	const want = `:1: warning: this means key 1, which shows "E", and not the key that shows "1": ` +
		`write "key 1" if that is right, or "key 5" for the other`
	if len(notes) != 1 || !strings.HasSuffix(notes[0], want) {
		t.Errorf("got %q", notes)
	}
	for key, want := range map[int]string{1: "START", 2: "STOP", 5: "1", 12: "UP", 22: "OK"} {
		if got := v.Keypad().Keys[key].Legend; got != want {
			t.Errorf("key %d shows %q, want %q", key, got, want)
		}
	}
}

func TestALegendMovesTheKeyThatShowsIt(t *testing.T) {
	for name, mover := range map[string]func(Panel) func(panel.KeyMove) (panel.AwaitOutcome, error){
		"a request": func(v Panel) func(panel.KeyMove) (panel.AwaitOutcome, error) { return v.MoveKey },
		"a viewer":  func(v Panel) func(panel.KeyMove) (panel.AwaitOutcome, error) { return NewHeldKeys(v).Move },
	} {
		v, _ := labelledQTP(t, "A = Go\nkey 6 = A\n")
		move := mover(v)
		expect := func(word string, action panel.Action, held ...string) {
			t.Helper()
			_, err := move(panel.KeyMove{Key: word, Action: action})
			if got := v.Keypad().Held; err != nil || !slices.Equal(got, held) {
				t.Fatalf("%s: after %s %s, %q are held, want %q: %v", name, action, word, got, held, err)
			}
		}
		expect("A", panel.Down, "6")
		expect("6", panel.Up)
		if _, err := move(panel.KeyMove{Key: "B", Action: panel.Press}); err == nil {
			t.Errorf("%s: a legend that the file has covered still presses a key", name)
		}
		expect("go", panel.Down, "0")
		recode(t, v, 0, 'Z')
		recode(t, v, 12, 'A')
		expect("Go", panel.Up) // though key 12 shows it by now
		expect("Go", panel.Down, "12")
		expect("Go", panel.Up)
		must(t, v.PowerCycle("Z"))
		expect("Esc", panel.Up, "0")
	}
}

func TestAViewerReleasesAKeyHeldByItsLegend(t *testing.T) {
	v, _ := labelledQTP(t, "")
	keys := NewHeldKeys(v)
	_, err := keys.Move(panel.KeyMove{Key: "A", Action: panel.Down})
	must(t, err)
	recode(t, v, 0, 'Z')
	keys.ReleaseKeys()
	if held := v.Keypad().Held; len(held) > 0 {
		t.Errorf("%q are still held", held)
	}
}
