package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

func write(t testing.TB, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t testing.TB, text string) (*Config, error) {
	t.Helper()
	dir := t.TempDir()
	write(t, filepath.Join(dir, "token"), "0123456789abcdef")
	write(t, filepath.Join(dir, "short"), "abc")
	write(t, filepath.Join(dir, "keys.txt"), "0 = Start\n")
	return Load(write(t, filepath.Join(dir, "plant.toml"), text))
}

func mustLoad(t testing.TB, text string) *Config {
	t.Helper()
	c, err := load(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

const sample = `# Größe
http = "0.0.0.0:8080"
token_file = "token"
http_hosts = ["box.example"]
http_send = false
state = "eeprom"
log = "JSON"

[[panel]]
name = "Tür"
model = "QTP-C2"
line = "pty:bus"
set = { mode = "master-slave", address = 0x81, keyclick = false, baud = 9_600, version = 1.2 }
legends = "keys.txt"
drop_echo = true

[[Panel]]
Model = "qtp-c4"
line = "PTY:./bus"
mqtt_keys = true
[Panel.set]
mode = "master-slave"
baud = "9600"
`

func TestAFileHoweverItIsSaved(t *testing.T) {
	clean := strings.ReplaceAll(sample, "[panel", "[Panel")
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	ansi, _ := charmap.Windows1252.NewEncoder().String(crlf)
	for name, text := range map[string]string{"clean": clean, "BOM": "\uFEFF" + crlf, "UTF-16": utf16, "ANSI": ansi} {
		t.Run(name, func(t *testing.T) {
			c := mustLoad(t, text)
			dir := filepath.Dir(c.Path)
			equal(t, "state", c.State, filepath.Join(dir, "eeprom"))
			equal(t, "web", fmt.Sprint(c.Web.Address, " ", c.Web.Token, c.Web.Hosts, *c.Web.Send, c.LogJSON),
				"0.0.0.0:8080 0123456789abcdef[box.example] false true")
			door, other := c.Panels[0], c.Panels[1]
			equal(t, "names", door.Name+" "+other.Name, "Tür qtp-c4")
			equal(t, "settings", door.Device.Assignments(),
				[]string{"address=0x81", "baud=9600", "keyclick=off", "mode=master-slave", "version=1.2"})
			equal(t, "sub-table", other.Device.Assignments(), []string{"baud=9600", "mode=master-slave"})
			equal(t, "legend", door.Legends["0"].Plain, "Start")
			equal(t, "mqtt_keys", []bool{door.MQTTKeys, other.MQTTKeys}, []bool{false, true})
			equal(t, "lines", len(c.Lines), 1)
			equal(t, "line", c.Lines[0].Spec, "pty:"+filepath.Join(dir, "bus"))
			equal(t, "drop_echo", c.Lines[0].Options().DropEcho, true)
		})
	}
}

func TestNoPanelsAndNothingOn(t *testing.T) {
	equal(t, "panels", len(mustLoad(t, "").Panels), 0)
	c := mustLoad(t, "state = 'None'\nhttp = 'OFF'\ntoken_file = 'missing'")
	equal(t, "state and http", c.State+" "+c.Web.Address, "none off")
}

func TestLinesWithAutomaticAddressesAreNotShared(t *testing.T) {
	var text string
	const anyPort = "line='tcp-listen://127.0.0.1:0'"
	for i, line := range []string{"", "", "line='pty'", anyPort, anyPort} {
		text += fmt.Sprintf("[[panel]]\nname='p%d'\nmodel='kube'\n%s\n", i, line)
	}
	equal(t, "lines", len(mustLoad(t, text).Lines), 5)
}

func TestTwoNamesOfOnePortAreOneLine(t *testing.T) {
	dir := t.TempDir()
	port, alias := write(t, filepath.Join(dir, "port"), ""), filepath.Join(dir, "by-id")
	if err := os.Symlink(port, alias); err != nil {
		t.Skip("this user cannot make symlinks")
	}
	c := mustLoad(t, fmt.Sprintf("panel = [\n{model='qtp-c2', line='%s', set={mode='master-slave'}},\n"+
		"{model='qtp-c4', line='%s', set={mode='master-slave', address=0x90}}]", port, alias))
	equal(t, "panels on the first line", len(c.Lines[0].Panels), 2)
}

func TestEachMQTTKeyHasATypeThatCanBeFilled(t *testing.T) {
	keys, _ := keysOf(reflect.TypeFor[netconfig.MQTT]())
	for _, key := range keys {
		_, asText := load(t, "[mqtt]\n"+key+" = 'x'")
		_, asBool := load(t, "[mqtt]\n"+key+" = true")
		refused := key + " takes"
		if strings.Contains(fmt.Sprint(asText), refused) == strings.Contains(fmt.Sprint(asBool), refused) {
			t.Errorf("%s: as text: %v; as a boolean: %v", key, asText, asBool)
		}
	}
}

// fileWithBuses has buses of the given size.
func fileWithBuses(panels, perLine int) string {
	var text strings.Builder
	for i := range panels {
		fmt.Fprintf(&text, "[[panel]]\nname = 'p%d'\nmodel = 'qterm4'\nline = 'tcp-listen://127.0.0.1:%d'\n"+
			"set = { mode = 'multidrop', address = %d }\n", i, 1024+i/perLine, 1+i%perLine)
	}
	return text.String()
}

func TestTenThousandPanels(t *testing.T) {
	c := mustLoad(t, fileWithBuses(10_000, 99))
	equal(t, "panels and lines", []int{len(c.Panels), len(c.Lines)}, []int{10_000, 102})
}

func TestLimits(t *testing.T) {
	_, err := load(t, "panel = ["+strings.Repeat("{},", MaxPanels+1)+"]")
	equal(t, "too many panels",
		strings.HasSuffix(fmt.Sprint(err), ":1: a file holds up to 100000 panels, not 100001"), true)
	_, err = load(t, strings.Repeat("[[panel]]\n", 250))
	equal(t, "too many faults", strings.HasSuffix(fmt.Sprint(err), "\nand 50 more faults"), true)
}

func TestStoredBus(t *testing.T) {
	c := mustLoad(t, fileWithBuses(3, 3))
	for _, test := range []struct {
		saved   []string // by which panels
		setting string
		value   string
		want    string
	}{
		{nil, "", "", ""},
		{[]string{"p0"}, "address", "3", "5 p0: it has address 3, and so has p2"},
		{[]string{"p0"}, "mode", "block", `5 p0: it needs mode = "multidrop", not "block", or a line of its own`},
		{[]string{"p0"}, "baud", "1200", "5 p0: it has baud 1200, and p1 has 9600"},
		{[]string{"p0", "p1"}, "baud", "1200", "15 p2: it has baud 9600, and p0 has 1200"},
		{[]string{"p0", "p1", "p2"}, "baud", "1200", ""},
	} {
		faults, _ := errors.AsType[Faults](c.CheckStored(func(p *Panel) device.Memory {
			memory := p.Device.Programmed(device.Memory{})
			if slices.Contains(test.saved, p.Name) {
				memory.EEPROM[test.setting] = test.value
			}
			return memory
		}))
		var got string
		for _, f := range faults {
			cause := strings.TrimPrefix(f.Cause, "with what the EEPROMs hold, ")
			got += fmt.Sprint(f.Line, " ", strings.Replace(cause, " cannot share tcp-listen://127.0.0.1:1024", "", 1))
		}
		equal(t, fmt.Sprint(test.saved, test.setting), got, test.want)
	}
}

func BenchmarkLoad(b *testing.B) {
	for _, panels := range []int{1000, 10_000, MaxPanels} {
		b.Run(fmt.Sprint(panels), func(b *testing.B) {
			path := write(b, filepath.Join(b.TempDir(), "plant.toml"), fileWithBuses(panels, 2))
			for b.Loop() {
				if _, err := Load(path); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
