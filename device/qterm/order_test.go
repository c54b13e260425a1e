package qterm_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

// randomString is a key's string or a macro, with the results expected of it.
type randomString struct {
	source string // in QDATA syntax
	sent   string // all of its host data
	shown  string // its local data up to the first pause
}

// newRandomString mixes host data, local data and pauses. Each part of the host data
// is the string's name and a serial number, so that any other order can be told apart.
func newRandomString(random *rand.Rand, name rune) randomString {
	var s randomString
	var steps []string
	paused := false
	for i := range 1 + random.IntN(5) {
		switch kind := random.IntN(4); {
		case kind == 0:
			steps, paused = append(steps, fmt.Sprintf(`\P,%d`, 1+random.IntN(10))), true
		case kind == 1 && !paused:
			steps, s.shown = append(steps, fmt.Sprintf(`\L,'%c',\L`, name)), s.shown+string(name)
		default:
			part := fmt.Sprintf("%c%d", name, i)
			steps, s.sent = append(steps, "'"+part+"'"), s.sent+part
		}
	}
	s.source = strings.Join(steps, ",")
	return s
}

// In duplex mode the host gets the host data of each string whole, in the order in which
// the strings were started, whatever pauses and XOFFs come between. A macro's local data
// shows as soon as the macro is received (IV 4.2).
func TestHostDataOfStringsStaysTogetherAndInOrder(t *testing.T) {
	const strs = 4
	dir := t.TempDir()
	keyText := regexp.MustCompile(`[a-z ]`)
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		var macros, keys [strs]randomString
		var file string
		for i := range strs {
			macros[i], keys[i] = newRandomString(random, 'A'+rune(i)), newRandomString(random, 'a'+rune(i))
			file += fmt.Sprintf("<m0%d> %s\n<k0%d> %s\n", i, macros[i].source, i, keys[i].source)
		}
		if err := os.WriteFile(filepath.Join(dir, "random.qdata"), []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		config, err := catalog.Configure("qterm4", dir, "qdata=random.qdata")
		if err != nil {
			t.Fatal(err)
		}
		var sent, wantSent, wantShown string
		d, err := device.New(config, device.Wiring{Send: func(p []byte) { sent += string(p) }})
		if err != nil {
			t.Fatal(err)
		}
		receive := func(data ...byte) { d.Receive(wire.Chunk{Data: data}) }
		for range 14 {
			i := random.IntN(strs)
			switch random.IntN(6) {
			case 0:
				receive(wire.XOFF)
			case 1:
				receive(wire.XON)
			case 2:
				d.Advance(d.Now() + time.Duration(random.IntN(600))*time.Millisecond)
			case 3:
				_ = d.Press(fmt.Sprintf("k0%d", i))
				wantSent += keys[i].sent
			default:
				receive(wire.ESC, 'p', '@'+byte(i))
				wantSent, wantShown = wantSent+macros[i].sent, wantShown+macros[i].shown
			}
			shown := keyText.ReplaceAllString(strings.Join(d.Snapshot().Rows, ""), "")
			if shown != wantShown {
				t.Fatalf("seed %d: the macros show %q, want %q, with\n%s", seed, shown, wantShown, file)
			}
		}
		receive(wire.XON)
		d.Advance(d.Now() + time.Minute)
		if sent != wantSent {
			t.Fatalf("seed %d: the host got %q, want %q, with\n%s", seed, sent, wantSent, file)
		}
	}
}
