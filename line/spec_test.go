package line

import (
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"/dev//ttyUSB0":        filepath.FromSlash("/dev/ttyUSB0"),
		"./pty":                filepath.FromSlash("./pty"),
		"/dev/by-path/0:1.0":   filepath.FromSlash("/dev/by-path/0:1.0"),
		"com3:":                "COM3",
		`\\.\COM12`:            "COM12",
		" PTY\r\n":             "pty", //nolint:gocritic // as pasted from a file
		"pty:./Panel":          "pty:Panel",
		"TCP://Host:0080/":     "tcp://host:80",
		"tcp://[::1]:4001":     "tcp://[::1]:4001",
		"RFC2217://Moxa:950":   "rfc2217://moxa:950",
		"rfc2217-listen://:0":  "rfc2217-listen://:0",
		"tcp-listen://:0":      "tcp-listen://:0",
		"tcp-listen://a:65535": "tcp-listen://a:65535",
	} {
		if got, err := Parse(text); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %v, %v, want %s", text, got, err, want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "pty:": "symlink is missing", "ttyUSB0": "neither", "host:23": "neither",
		"udp://a:1": `"udp" is no kind`, "tcp://a": "HOST:PORT after", "tcp:a:1": "HOST:PORT after",
		"rfc2217://:1": "host is missing", "rfc2217://a:0": "port 0",
		"tcp://:1": "host is missing", "tcp://a:0": "port 0", "tcp://a:65536": "65535", "/a\x1b": "control",
	} {
		_, err := Parse(text)
		wantError(t, err, want)
		wantError(t, err, forms)
	}
}

func TestCanonicalNamesReadBack(t *testing.T) {
	names := rapid.StringMatching(`(pty:?|(tcp|rfc2217)(-listen)?://|COM|/)?[a-c/.:\[\]0-2]{0,8}(:[0-9]{1,3})?`)
	for seed := range 2000 {
		if spec, err := Parse(names.Example(seed)); err == nil {
			if again, err := Parse(spec.String()); err != nil || again != spec {
				t.Errorf("%s reads back as %v, %v", spec, again, err)
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	for want, o := range map[string]Options{
		"no baud rate": {Port: wire.Port{Baud: -1}},
		"no format":    {Port: wire.Port{Format: wire.Format{DataBits: 9, Parity: wire.NoParity, StopBits: 1}}},
		"negative":     {QueueLimit: -1},
	} {
		_, err := Open(Default, o)
		wantError(t, err, want)
	}
}
