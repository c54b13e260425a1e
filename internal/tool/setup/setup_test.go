package setup

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/tool/ports"
	"github.com/faceplate-hmi/faceplate/wire"
)

const pressFile = `[[panel]]
name = "press"
model = "qterm2"
line = "` + anyLine + `"
set = { baud = 2400, keypad = 40 }
lamps = { led1 = "ALARM" }
silence = "30s"

[panel.keys.k03]
label = "JOG +"
send = '"GO"'
`

func TestTheFileMustBeUsable(t *testing.T) {
	broken := filepath.Join(t.TempDir(), "broken.toml")
	must(t, os.WriteFile(broken, []byte("[[panel]]\nname =\n"), 0o600))
	for file, want := range map[string]string{
		broken: "broken.toml:2:",
		filepath.Join(t.TempDir(), "gone", "a.toml"): "its folder is missing",
	} {
		_, err := New(Options{File: file})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", file, err, want)
		}
	}
}

func TestATypedLineCreatesNoFile(t *testing.T) {
	r := newRig(t, pressFile)
	link := filepath.Join(r.dir(), "link")
	for _, name := range []string{"pty", "PTY:" + link, link, r.path, r.dir(), "./ttyS0", "http://a:1", "tcp://a"} {
		r.refuses("/line", fmt.Sprintf(`{"line": %q}`, name), " is not ")
	}
	r.refuses("/line", `{"line": " "}`, "choose a port")
	r.refuses("/line", `{"line": "tcp://127.0.0.1:4001", "rs485": true}`, "only a serial port")
	if got := r.change("/line", `{"line": " RFC2217://127.0.0.1:4001/"}`).Line; got != "rfc2217://127.0.0.1:4001" {
		t.Errorf("the line is %q", got)
	}
	if files, _ := os.ReadDir(r.dir()); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestAPortThatComesLaterIsPointedOut(t *testing.T) {
	list := markNew([]ports.Port{{Name: "COM1"}, {Name: "COM7"}}, []string{"COM1"})
	if list[0].JustPlugged || !list[1].JustPlugged {
		t.Errorf("got %+v", list)
	}
}

func TestAChangeOfModelLosesNothing(t *testing.T) {
	r := newRig(t, pressFile)
	before := r.saved()[0]
	st := r.change("/model", `{"model": "kube"}`)
	if want := []string{"keypad=40", "key k03 JOG +", "lamp ALARM"}; !slices.Equal(st.SetAside, want) {
		t.Errorf("set aside: %q, want %q", st.SetAside, want)
	}
	if !maps.Equal(st.Set, map[string]string{"baud": "2400"}) {
		t.Errorf("the new model has the settings %v", st.Set)
	}
	r.change("/setting", `{"name": "baud", "value": "4800"}`)
	r.change("/model", `{"model": "qterm2"}`)
	r.change("/save", "")
	after := r.saved()[0]
	want := map[string]string{"baud": "4800", "keypad": "40", "key-timeout": "2s"}
	if !maps.Equal(after.Set, want) || !maps.Equal(after.Lamps, before.Lamps) || after.Silence != "30s" ||
		after.Keys["k03"].Label != "JOG +" || *after.Keys["k03"].Send != `"GO"` {
		t.Errorf("saved %+v", after)
	}
}

func TestTheFaultsOfAFileAreCorrectedOneByOne(t *testing.T) {
	r := newRig(t, strings.Replace(pressFile, "baud = 2400", `BAUD = 2400, format = "9x9", timing = "slow"`, 1))
	r.refuses("/save", "", "9x9")
	r.refuses("/setting", `{"name": "baud", "value": "7"}`, "2400")
	r.change("/setting", `{"name": "format", "value": "7E1"}`)
	st := r.change("/setting", `{"name": "timing", "value": ""}`)
	if want := map[string]string{"baud": "2400", "format": "7e1", "keypad": "40"}; !maps.Equal(st.Set, want) {
		t.Errorf("the settings are %v, want %v", st.Set, want)
	}
	r.change("/save", "")
}

func TestAStoredSettingGoesBackToItsDefault(t *testing.T) {
	r := newRig(t, pressFile)
	r.change("/save", "")
	r.change("/setting", `{"name": "baud", "value": ""}`)
	r.change("/save", "")
	if got := r.views.Get("press").Status().Port; !strings.HasPrefix(got, "9600") {
		t.Errorf("the panel runs at %s", got)
	}
}

func TestEveryModelIsSavedWithItsGuards(t *testing.T) {
	for _, m := range catalog.Models() {
		t.Run(m.Name, func(t *testing.T) {
			r := newRig(t, "")
			r.refuses("/save", "", "choose the port")
			r.setLineTo(anyLine)
			r.refuses("/save", "", "choose the model")
			r.change("/model", `{"model": "`+m.Name+`"}`)
			if st := r.change("/save", ""); !st.Serving || st.Running != m.Name {
				t.Errorf("the state is %+v", st)
			}
			c, err := config.Load(r.path)
			must(t, err)
			timeout := c.Panels[0].Device.Get("key-timeout")
			if _, has := findSetting(m, "key-timeout"); !c.Panels[0].Resume || has && timeout != "2s" {
				t.Errorf("resume is %t, and key-timeout %q", c.Panels[0].Resume, timeout)
			}
		})
	}
}

func TestACorrectedFileWithoutAStateFolderIsSaved(t *testing.T) {
	r := newRig(t, "state = \"none\"\n"+strings.Replace(pressFile, `'"GO"'`, `'GO'`, 1))
	call[none](r, "POST /keys/key", `{"name": "k03", "fields": {"send": "0x47"}}`)
	if !r.change("/save", "").Serving {
		t.Error("the panel does not run from the file")
	}
}

func TestTheFilesOwnWordOnTheGuardsStays(t *testing.T) {
	untimed := strings.Replace(pressFile, "keypad = 40", `key-timeout = "off"`, 1)
	for _, text := range []string{
		strings.Replace(untimed, `silence = "30s"`, "resume = false", 1),
		"state = \"none\"\n" + untimed, "resume = false\n" + untimed,
	} {
		r := newRig(t, text)
		r.change("/save", "")
		saved, err := os.ReadFile(r.path)
		if err != nil || string(saved) != text {
			t.Errorf("got %v and:\n%s\nwant:\n%s", err, saved, text)
		}
	}
}

func TestOnlyTheSavedPanelKeepsItsEEPROM(t *testing.T) {
	r := newRig(t, pressFile)
	eeprom := store.Path(filepath.Join(r.dir(), "state"), "press")
	r.change("/run", "")
	if _, err := os.Stat(filepath.Dir(eeprom)); err == nil {
		t.Error("the draft has made a state folder")
	}
	r.change("/save", "")
	memory, err := store.Read(eeprom, r.views.Get("press").Model())
	if err != nil || memory.EEPROM["baud"] != "2400" {
		t.Errorf("the EEPROM holds %v, %v", memory.EEPROM, err)
	}

	r.change("/model", `{"model": "qtp-c2"}`)
	r.refuses("/save", "", "give the panel another name")
	r.change("/options", `{"name": "press-2"}`)
	r.change("/save", "")
	if saved := r.saved(); len(saved) != 1 || saved[0].Name != "press-2" {
		t.Errorf("saved %+v", saved)
	}
}

func TestOnePanelOfSeveral(t *testing.T) {
	r := newRig(t, pressFile+"\n[[panel]]\nmodel = \"kube\"\n")
	if st := call[state](r, "GET /state", ""); !st.Choosing || !slices.Equal(st.Panels, []string{"press", "kube"}) {
		t.Errorf("the state is %+v", st)
	}
	r.refuses("/open", `{"name": "saw"}`, "press")
	r.change("/open", `{"name": ""}`)
	r.setLineTo(anyLine)
	r.change("/model", `{"model": "kube"}`)
	r.refuses("/save", "", "already has a panel called kube")
	r.refuses("/options", `{"name": "a/b"}`, "name")
	r.change("/options", `{"name": "till"}`)
	r.change("/save", "")
	if running := r.views.All(); len(r.saved()) != 3 || len(running) != 1 || running[0].Name() != "till" {
		t.Errorf("saved %+v, and %d run", r.saved(), len(running))
	}
}

func TestAChangeReopensTheChecks(t *testing.T) {
	r := newRig(t, pressFile)
	r.change("/save", "")
	r.change("/checks", `{"done": ["jog"]}`)
	if !r.change("/run", "").Serving || len(call[finishStatus](r, "GET /finish", "").Done) != 1 {
		t.Error("a look at the Keys step has undone the save or the checks")
	}
	st := r.change("/setting", `{"name": "baud", "value": "1200"}`)
	if st.Serving || len(call[finishStatus](r, "GET /finish", "").Done) != 0 {
		t.Error("the changed panel counts as saved or checked")
	}
}

// The QTERM-II manual: ESC E clears the screen, ESC I moves the cursor, and ESC N asks for the version.
const qtermScreen = "\x1bI@@PRESS 4 READY\x1bIA@Force 120 kN\x1bIB@Stroke 85 mm\x1bN"

func (r *rig) awaitSearch() (status searchStatus) {
	r.t.Helper()
	await.That(r.t, "the end of the search", func() bool {
		status = call[searchStatus](r, "GET /listen", "")
		return status.Phase == phaseEnded
	})
	return status
}

func TestListeningSendsNothingAndKeepsTheFilesSettings(t *testing.T) {
	machine, port := newMachine(t, 4800, qtermScreen)
	r := newRig(t, strings.Replace(pressFile, anyLine, port, 1))
	if got := call[searchStatus](r, "POST /listen/enter", "").Phase; got != phaseIdle {
		t.Errorf("a panel that has its settings starts in the phase %s", got)
	}
	call[searchStatus](r, "POST /listen/start", "")
	status := r.awaitSearch()
	if status.Found != "4800 baud, 7e1" || len(status.Guesses) < 2 || status.Guesses[0].Title != "Beijer QTERM-II" {
		t.Fatalf("the search ends with %+v", status)
	}
	best := status.Guesses[0].Panel
	r.awaitRow(best, "PRESS 4 READY")
	machine.idle.Store(true) // a port that opens within a drawing would misread a few bytes
	machine.Send(wire.Chunk{Data: []byte("\x1bI@Nlive")})
	r.awaitRow(best, "PRESS 4 READY live")

	r.refuses("/listen/pick", `{"panel": "press"}`, "none of the guesses")
	st := r.change("/listen/pick", `{"panel": "`+best+`"}`)
	if want := map[string]string{"baud": "4800", "format": "7e1", "keypad": "40"}; !maps.Equal(st.Set, want) {
		t.Errorf("the settings are %v, want %v", st.Set, want)
	}
	if sent := machine.Written(); len(sent) > 0 || len(r.views.All()) > 0 {
		t.Errorf("it has sent %q, and %d guesses still run", sent, len(r.views.All()))
	}

	r.change("/run", "")
	r.awaitRow("press", "PRESS 4 READY live")
	await.That(t, "the line", func() bool { return r.views.Get("press").Status().Connected })
	await.Equal(t, "the port's settings", "4800 7e1", func() string { return machine.Settings().String() })
	machine.Send(wire.Chunk{Data: []byte("\x1bN")})
	await.That(t, "the panel's answer", func() bool { return len(machine.HostReceived()) > 0 })
	call[searchStatus](r, "POST /listen/enter", "")
	if len(r.views.All()) > 0 {
		t.Error("the panel still runs in the Listen step")
	}
}

func TestSkippingKeepsWhatTheSearchHasFound(t *testing.T) {
	_, port := newMachine(t, 4800, qtermScreen)
	r := newRig(t, "")
	r.refuses("/listen/enter", "", "choose the port")
	r.setLineTo(port)
	call[searchStatus](r, "POST /listen/enter", "")
	r.awaitSearch()
	call[searchStatus](r, "POST /listen/skip", "")
	st := r.change("/model", `{"model": "qterm4"}`)
	if !maps.Equal(st.Set, map[string]string{"baud": "4800", "format": "7e1"}) {
		t.Errorf("the settings are %v", st.Set)
	}
	if got := call[searchStatus](r, "POST /listen/enter", "").Phase; got != phaseIdle {
		t.Errorf("after a reload, the phase is %s", got)
	}
}

func TestTheLikeliestModelIsNotLeftOutInSilence(t *testing.T) {
	_, port := newMachine(t, 19200, qtermScreen) // a QTERM-II goes up to 9600 baud
	r := newRig(t, "")
	r.setLineTo(port)
	call[searchStatus](r, "POST /listen/enter", "")
	if status := r.awaitSearch(); !strings.Contains(status.Problem, "Beijer QTERM-II does not fit") {
		t.Errorf("the search ends with %+v", status)
	}
}

func TestASearchSaysWhyItFoundNothing(t *testing.T) {
	r := newRig(t, "")
	r.setLineTo(anyLine)
	call[searchStatus](r, "POST /listen/start", "")
	call[searchStatus](r, "POST /listen/stop", "")
	if status := r.awaitSearch(); status.Problem != "nothing has arrived" || status.Heard || status.Guesses != nil {
		t.Errorf("a silent line gives %+v", status)
	}

	gone := filepath.Join(t.TempDir(), "ttyUSB0")
	r = newRig(t, strings.Replace(pressFile, anyLine, filepath.ToSlash(gone), 1))
	call[searchStatus](r, "POST /listen/start", "")
	if status := r.awaitSearch(); !strings.Contains(status.Problem, "cannot open") {
		t.Errorf("a missing port gives %+v", status)
	}
	r.change("/save", "")
	notes := call[finishStatus](r, "GET /finish", "").Notes
	if len(notes) == 0 || !strings.Contains(notes[0], "ttyUSB0") {
		t.Errorf("the Finish step notes %q", notes)
	}
}

func TestRequestsInAnyOrderLeaveAValidDraft(t *testing.T) {
	requests := [][2]string{
		{"/line", `{"line": "` + anyLine + `", "drop_echo": true}`}, {"/line", `{"line": "pty"}`}, {"/line", `[`},
		{"/setting", `{"name": "baud", "value": "19200"}`}, {"/setting", `{"name": "baud"}`}, {"/setting", ""},
		{"/setting", `{"name": "keypad", "value": "40"}`}, {"/options", `{"name": "saw", "silence": "10s"}`},
		{"/options", `{"silence": "never"}`}, {"/open", `{"name": "press"}`}, {"/open", ""}, {"/model", ""},
		{"/listen/enter", ""}, {"/listen/start", ""}, {"/listen/stop", ""}, {"/listen/skip", ""},
		{"/listen/pick", `{"panel": "guess-1"}`}, {"/run", ""}, {"/save", ""}, {"/pause", ""},
	}
	for _, m := range catalog.Models() {
		requests = append(requests, [2]string{"/model", `{"model": "` + m.Name + `"}`})
	}
	r, random := newRig(t, pressFile), rand.New(rand.NewPCG(1, 2))
	for range 400 {
		next := requests[random.IntN(len(requests))]
		r.request("POST "+next[0], next[1])
		r.request("GET /finish", "")
		st := call[searchStatus](r, "GET /listen", "")
		r.mu.Lock()
		faults := r.faults(r.draft)
		r.mu.Unlock()
		if len(faults) > 0 || st.Phase != phaseIdle && st.State.Running != "" {
			t.Fatalf("after %q, the faults are %v in the state %+v", next, faults, st)
		}
	}
	_, err := config.Load(r.path)
	must(t, err)
}

// The page's routes exist only where a command hands them to the web server.
func TestNoOtherCommandUsesSetup(t *testing.T) {
	var users []string
	must(t, fs.WalkDir(os.DirFS("../.."), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile("../../" + path)
		if strings.Contains(string(source), `/internal/tool/setup"`) {
			users = append(users, path)
		}
		return err
	}))
	if !slices.Equal(users, []string{"cli/setup.go"}) {
		t.Errorf("setup is imported by %q", users)
	}
}
