package qdata

import (
	"reflect"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

var (
	ii24 = Terminal{Model: "qterm2", Rows: 6, Cols: 4, ShiftCol: 3}
	ii40 = Terminal{Model: "qterm2", Rows: 8, Cols: 5, ShiftCol: 4}
	iv24 = Terminal{Model: "qterm4", IV: true, Rows: 6, Cols: 4, ShiftCol: 3}
	p40  = Terminal{Model: "qterm-p40", IV: true, Rows: 8, Cols: 5}

	terminals = []Terminal{ii24, ii40, iv24, p40}
)

func host(s string) Step      { return Step{Kind: HostData, Data: []byte(s)} }
func local(s string) Step     { return Step{Kind: LocalData, Data: []byte(s)} }
func pause(n int) Step        { return Step{Kind: Pause, N: n} }
func led(n int, on bool) Step { return Step{Kind: SetLED, N: n, On: on} }

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// clean returns the entries of a text that has no error and no warning.
func clean(t *testing.T, terminal Terminal, text string) map[string]string {
	t.Helper()
	entries, notes, err := terminal.Parse("f", text)
	if err != nil || len(notes) > 0 {
		t.Fatalf("%s: error %v, notes %q", text, err, notes)
	}
	return entries
}

// The examples of QTERM-II 3.4.2.
func TestTheManualsKeyStrings(t *testing.T) {
	c := ii40.Decode(clean(t, ii40, `
<k43>'1'; send ASCII '1'
<sk43>'1'
<kr43> ; nothing
<skr43>
<k32> 'Turn 1 on',\l1on
<sk32> 'Turn 2 on',\l2on
<kr32> 'Turn 1 off',\l1off
<skr32> 'Turn 2 off',\p,10,\l2off ; ½ s
<k62> 'Pause here ',\p,10,'then turn dig0 on ',
      \d0on,'then beep ',7,'then send a cr/lf '
      'to the host',x0D,10
<k23> 'Hello There' <sk23> 7 <kr23> <skr23>`))
	same(t, c.Keys[4][3], Key{Plain: Strokes{Press: String{host("1")}}, Shifted: Strokes{Press: String{host("1")}}})
	same(t, c.Keys[3][2], Key{
		Plain:   Strokes{String{host("Turn 1 on"), led(1, true)}, String{host("Turn 1 off"), led(1, false)}},
		Shifted: Strokes{String{host("Turn 2 on"), led(2, true)}, String{host("Turn 2 off"), pause(10), led(2, false)}},
	})
	same(t, c.Keys[6][2].Plain.Press, String{
		host("Pause here "), pause(10), host("then turn dig0 on "), {Kind: SetOutput, On: true},
		host("then beep \athen send a cr/lf to the host\r\n"),
	})
	same(t, c.Keys[2][3], Key{
		Plain: Strokes{Press: String{host("Hello There")}}, Shifted: Strokes{Press: String{host("\a")}},
	})
}

func TestTheManualsKeyThatNoKeypadHas(t *testing.T) {
	entries, notes, err := ii24.Parse("f", "<k27> 'Hello There'\n<sk27> 7\n<kr27>\n<skr27>\n<k00> 'x'")
	same(t, err, nil)
	same(t, entries, map[string]string{"<k00>": "'x'"})
	same(t, len(notes), 2)
}

// QTERM-IV 3.5.
func TestLocalData(t *testing.T) {
	c := iv24.Decode(clean(t, iv24, `<k00> 'Entering Menu',\L,27,'p@'
<m00> \L,27,'PI' <m47> \L,'Speed:',\S,\P,2,'?',\L,'sp',x0D <autoexec> 'up' <timeout> \L\L 'idle'`))
	same(t, c.Keys[0][0].Plain.Press, String{host("Entering Menu"), local("\x1bp@")})
	same(t, c.Macros[0], String{local("\x1bPI")})
	same(t, c.Macros[47], String{local("Speed:"), {Kind: StartEdit}, pause(2), local("?"), host("sp\r")})
	same(t, c.Autoexec, String{host("up")})
	same(t, c.OnTimeout, String{host("idle")})
}

// QTERM-II 3.5: x62 shows a box.
func TestCustomCharacter(t *testing.T) {
	c := ii24.Decode(clean(t, ii24, "<char2> x62, 0,0,x1F,x11,x11,x11,x1F,0"))
	same(t, c.Glyphs[2], Glyph{'b', lcd.Glyph{0, 0, 31, 17, 17, 17, 31, 0}})
	same(t, [2]byte{c.Glyphs[6].Code, c.Glyphs[7].Code}, [2]byte{0x06, 0x1C})
}

func TestFactoryValues(t *testing.T) {
	c := ii24.Decode(nil)
	same(t, [3]int{c.Params[TabSpacing], c.Params[BeepTime], c.Params[EOP]}, [3]int{4, 10, 0x0D})
	same(t, c.Keys[0][3].Plain.Press, String{host("A")})
	same(t, c.Keys[0][0].Shifted.Press, String{host("d")})
	for _, terminal := range terminals {
		keys := terminal.Decode(nil).Keys
		for row := range KeyRows {
			for col := range KeyCols {
				sends := terminal.hasKey(place{row, col}) && (row != terminal.Rows-1 || col != terminal.ShiftCol)
				if (keys[row][col].Plain.Press != nil) != sends {
					t.Errorf("%v: k%d%d is %v", terminal, row, col, keys[row][col])
				}
			}
		}
	}
	same(t, ii40.Decode(nil).Keys[7][0].Plain.Press, String{host("\r")})
	same(t, p40.Decode(nil).Keys[7][1].Plain.Press, String{host("\r")})
}

func TestTerminalOf(t *testing.T) {
	m := &device.Model{Name: "m", Family: "qterm", Settings: []device.Setting{{Name: SettingMode}}}
	m.Keys = func(device.Config) []device.Key { return []device.Key{{Row: 7, Col: 1, Alias: "shift"}, {Col: 4}} }
	config, _ := m.Configure("")
	terminal, _ := TerminalOf(config)
	same(t, terminal, Terminal{Model: "m", IV: true, Rows: 8, Cols: 5, ShiftCol: 3})
	m.Family = "kube"
	_, ok := TerminalOf(config)
	same(t, ok, false)
}
