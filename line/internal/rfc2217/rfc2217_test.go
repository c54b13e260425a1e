package rfc2217

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

var (
	plain    = wire.Port{Baud: 9600, Format: wire.Format8N1}
	ninthBit = wire.Port{Baud: 9600, Format: wire.Format8N1, NinthBit: true}
	checked  = wire.Port{
		Baud: 9600, Format: wire.Format{DataBits: 8, Parity: wire.EvenParity, StopBits: 1}, ParityErrors: true,
	}
)

const (
	willComPort, doComPort = "\xff\xfb\x2c", "\xff\xfd\x2c"
	binaryBothWays         = "\xff\xfb\x00\xff\xfd\x00"
)

// sub frames each command by the RFC's numbers.
func sub(commands ...string) string {
	return "\xff\xfa\x2c" + strings.Join(commands, "\xff\xf0\xff\xfa\x2c") + "\xff\xf0"
}

type end interface {
	Next([]byte) (wire.Chunk, int)
	Output() []byte
}

// feed returns the data, with @ before each marked byte, and the output.
func feed(e end, text string) (data, out string) {
	var got []byte
	for in := []byte(text); len(in) > 0; {
		c, n := e.Next(in)
		for _, b := range c.Data {
			if c.Marked {
				got = append(got, '@')
			}
			got = append(got, b)
		}
		in = in[n:]
	}
	return string(got), string(e.Output())
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

func TestServer(t *testing.T) {
	for name, c := range map[string]struct{ in, data, out string }{
		"raw client":      {"a\r\x00\xffb", "a\r\x00\xffb", ""},
		"escape and NOP":  {"a\xff\xff\xff\xf1b", "a\xffb", ""},
		"greeting":        {willComPort + willComPort, "", doComPort + binaryBothWays + sub("\x6b\xb0")},
		"echo is refused": {"\xff\xfd\x01\xff\xfe\x01", "", "\xff\xfc\x01" + binaryBothWays + doComPort},
		"signature":       {sub("\x00", "\x00theirs"), "", sub("\x64Faceplate")},
		"questions": {
			sub("\x01\x00\x00\x00\x00", "\x02\x00", "\x03\x00", "\x04\x00"), "",
			sub("\x65\x00\x00\x25\x80", "\x66\x08", "\x67\x01", "\x68\x01"),
		},
		"FFh in a value": {sub("\x01\x00\x00\x00\xff\xff"), "", sub("\x65\x00\x00\x00\xff\xff")},
		"bad values": {
			sub("\x02\x09", "\x03\x06", "\x01\x01", "\x05", "\x05\x63"), "",
			sub("\x66\x08", "\x67\x01", "\x65\x00\x00\x25\x80"),
		},
		"control": {
			sub("\x05\x0c", "\x05\x0a", "\x05\x07", "\x05\x02", "\x05\x0d"), "",
			sub("\x69\x0c", "\x69\x0c", "\x69\x08", "\x69\x02", "\x69\x0f"),
		},
		"masks and purge": {
			sub("\x0a\x04", "\x0b\x10", "\x07", "\x0c\x03"), "",
			sub("\x6e\x04", "\x6f\x10", "\x6b\x10", "\x70\x03"),
		},
		"too long":   {sub("\x0c"+strings.Repeat("\x01", 1000)) + "a", "a", ""},
		"broken off": {"\xff\xfa\x2c\x01\xff\xf1a", "a", ""},
	} {
		data, out := feed(NewServer(plain), c.in)
		equal(t, name+": data", data, c.data)
		equal(t, name+": output", out, c.out)
	}
}

func TestServerMarks(t *testing.T) {
	odd, even, mark, space, none := sub("\x03\x02"), sub("\x03\x03"), sub("\x03\x04"), sub("\x03\x05"), sub("\x03\x01")
	// "a" has three bits set, and "c" four.
	data, _ := feed(NewServer(ninthBit), "a"+mark+"a\xff\xff"+space+"ac"+odd+"acca"+even+"ac"+none+"a")
	equal(t, "ninth bit", data, "a@a@\xffaca@c@ca@aca")
	data, _ = feed(NewServer(checked), "ac"+odd+"ac"+even+"ac"+mark+"ac"+none+"ac")
	equal(t, "parity errors", data, "ac@a@caca@cac")
}

func TestClientProblems(t *testing.T) {
	format := sub("\x66\x08", "\x67\x01", "\x68\x01")
	for in, want := range map[string]string{
		"login:":           "does not answer in RFC 2217",
		"\xff\xfe\x2c":     "refuses RFC 2217",
		doComPort + format: "has not confirmed 9600 8n1",
		doComPort + format + sub("\x65\x00\x00\x12\xc0"): "refuses 9600 baud: its port has 4800 baud",
	} {
		c := NewClient(plain)
		feed(c, in)
		c.TimeOut()
		if got := c.Problems(); len(got) != 1 || !strings.HasPrefix(got[0], want) {
			t.Errorf("%q gives %q, want %q", in, got, want)
		}
	}
}

func TestClientAndServerSettle(t *testing.T) {
	c, s := NewClient(plain), NewServer(ninthBit)
	_, toServer := feed(c, doComPort)
	c.Configure(checked) // the answers to these come late, and are no refusal
	c.Configure(ninthBit)
	toServer += string(EscapeMarked(c.Output(), []byte{0xFF})) + "a"
	data, toClient := feed(s, toServer)
	equal(t, "data", data, "@\xffa")
	s.SetRTS(false)
	_, toServer = feed(c, toClient+string(s.Output()))
	equal(t, "further negotiation", toServer, "")
	equal(t, "CTS, waiting, problems", fmt.Sprint(c.CTS(), c.Waiting(), c.Problems()), "false false []")
}

func TestAnySplitGivesTheSameResult(t *testing.T) {
	pieces := []string{
		"\xff", "\xff\xff", "\xff\xfa\x2c", "\xff\xf0", "\xfb", "\xfc", "\xfd", "\xfe", "\x00", "\x01", "\x03", "\x05",
		"\x2c", "\x67", "ac", willComPort, doComPort, sub("\x03\x02"), sub("\x03\x04"), sub("\x02\x05"),
	}
	random := rand.New(rand.NewPCG(2217, 854))
	for range 2000 {
		var in string
		for range 30 {
			in += pieces[random.IntN(len(pieces))]
		}
		pairs := [][2]end{{NewServer(ninthBit), NewServer(ninthBit)}, {NewClient(plain), NewClient(plain)}}
		for _, pair := range pairs {
			var data, out string
			for rest := in; rest != ""; {
				n := 1 + random.IntN(min(4, len(rest)))
				d, o := feed(pair[0], rest[:n])
				data, out, rest = data+d, out+o, rest[n:]
			}
			if wantData, wantOut := feed(pair[1], in); data != wantData || out != wantOut {
				t.Fatalf("%q gives %q and %q in pieces, but %q and %q whole", in, data, out, wantData, wantOut)
			}
		}
	}
}

func TestClientWaitsForCTS(t *testing.T) {
	c := NewClient(wire.Port{Baud: 9600, Format: wire.Format8N1, Handshake: true})
	feed(c, doComPort+sub("\x65\x00\x00\x25\x80", "\x66\x08", "\x67\x01", "\x68\x01"))
	equal(t, "CTS, waiting", fmt.Sprint(c.CTS(), c.Waiting()), "false true")
	c.TimeOut()
	equal(t, "a problem", strings.HasPrefix(strings.Join(c.Problems(), ""), "has not reported CTS"), true)
	feed(c, sub("\x6b\x10"))
	equal(t, "CTS, waiting", fmt.Sprint(c.CTS(), c.Waiting()), "true false")
}
