package device_test

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const ms = time.Millisecond

// The fake panel echoes its text. At its 10000 baud a byte takes 1 ms.
var (
	digit    = wire.Param{Name: "n", Valid: wire.Range('1', '9')}
	slow     = &wire.Command{Name: "slow", Prefix: "!", Time: 10 * ms}
	reset    = &wire.Command{Name: "reset", Prefix: "^"}
	setLevel = &wire.Command{Name: "level", Prefix: "\x1bL", Params: []wire.Param{digit}}

	fakeTable = wire.NewTable(wire.Table{
		Commands: []*wire.Command{slow, reset, setLevel}, Text: wire.Range(' ', '~'),
	})
	fakeDialect = device.NewDialect(fakeTable, (*fake).echo, device.Actions[*fake]{
		slow:     func(*fake, *wire.Token) {},
		reset:    func(f *fake, _ *wire.Token) { f.board.Reset() },
		setLevel: func(f *fake, t *wire.Token) { f.board.Store(map[string]string{"level": string(t.Args)}) },
	})
)

type fake struct {
	board  *device.Board
	host   *device.Interpreter[*fake]
	repeat *device.Repeater
}

func (f *fake) echo(text []byte)          { f.board.Send(text...) }
func (f *fake) Receive(p []byte) int      { return f.host.Step(p) }
func (f *fake) ReceiveMarked(b byte)      { f.board.Send('@', b) }
func (f *fake) CTSChanged()               { f.board.Reset() }
func (f *fake) BufferChanged(used int)    { f.board.Throttle(used >= 2) }
func (f *fake) Snapshot() device.Snapshot { return device.SnapshotOf(lcd.NewScreen(1, 4)) }

func (f *fake) Key(name string, down bool) {
	if down {
		f.board.Send([]byte("+" + name)...)
		f.repeat.Hold(name, 500*ms, 100*ms)
	} else {
		f.board.Send([]byte("-" + name)...)
		f.repeat.Release(name)
	}
}

// bench is a device under test, with all of its output.
type bench struct {
	*device.Device
	model     *device.Model
	board     *device.Board
	boots     int
	sent      string
	announced string
	warnings  []device.Warning
	saves     int
	saveErr   error
}

func newBench() *bench {
	b := &bench{}
	b.model = &device.Model{
		Name: "fake", Rows: 1, Cols: 4, Buffer: device.Buffer{Size: 2},
		Settings: append(device.LineSettings([]string{"10000", "5000"}, []string{"8n1"}, true),
			device.Number("level", "", 5, 1, 9).InEEPROM(),
			device.Duration("delay", "", time.Second, ms, time.Minute),
			device.Setting{Name: "file", Load: loadLevel},
		),
		Indicators: []device.Indicator{
			{Name: "display", Kind: device.Display, Values: []string{device.On, device.Off}},
			{Name: "buzzer", Kind: device.Buzzer, Values: []string{device.On, device.Off}},
		},
		Keys: func(device.Config) []device.Key {
			return []device.Key{{Name: "A", Alias: "enter"}, {Name: "B", Col: 1}}
		},
		Boot: func(board *device.Board) device.Firmware {
			b.board = board
			b.boots++
			f := &fake{board: board, repeat: board.NewRepeater(func(key string) { board.Send([]byte(key)...) })}
			f.host = fakeDialect.ForHost(board, f)
			return f
		},
	}
	return b
}

func loadLevel(path string, _ device.Config) (map[string]string, []string, error) {
	level, err := os.ReadFile(path)
	return map[string]string{"level": string(level)}, []string{"read"}, err
}

func (b *bench) start(t *testing.T, memory device.Memory, settings ...string) *bench {
	t.Helper()
	c, err := b.model.Configure("", settings...)
	must(t, err)
	b.Device, err = device.New(c, device.Wiring{
		Send:   func(p []byte) { b.sent += string(p) },
		Warn:   func(w device.Warning) { b.warnings = append(b.warnings, w) },
		Memory: memory,
		Save:   func(device.Memory) error { b.saves++; return b.saveErr },
	})
	must(t, err)
	return b
}

func start(t *testing.T, settings ...string) *bench {
	t.Helper()
	return newBench().start(t, device.Memory{}, settings...)
}

func (b *bench) send(data string) { b.Receive(wire.Chunk{Data: []byte(data)}) }

// warned lists the warnings as KIND@OFFSET.
func (b *bench) warned() string {
	var list []string
	for _, w := range b.warnings {
		list = append(list, fmt.Sprintf("%s@%d", w.Kind, w.Offset))
	}
	return strings.Join(list, " ")
}

var errDiskFull = errors.New("disk full")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}
