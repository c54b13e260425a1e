package device_test

import (
	"slices"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
)

func (b *bench) encodingWarnings() string {
	b.warnings = slices.DeleteFunc(b.warnings, func(w device.Warning) bool { return w.Kind != device.Encoding })
	return b.warned()
}

func TestUTF8RaisesOneWarningHoweverItIsCut(t *testing.T) {
	for _, c := range []struct{ model, input, want string }{
		{"kube", `"PIÙ"`, "encoding@2"},
		{"kube", `"SÃO JOÃO"`, "encoding@1"},
		{"kube", `"CRÊPE"`, "encoding@2"},
		{"kube", `"Nº 5 ¢"`, "encoding@1"},
		{"kube", `"₹ 50"`, "encoding@0"},
		{"kube", `"50 ₽"`, "encoding@3"},
		{"kube", `"Mulțumim și"`, "encoding@3"},
		{"kube", `"✓ OK"`, "encoding@0"},
		{"kube", `"£1"`, "encoding@0"},
		{"kube", `"£" CR`, "encoding@0"},
		{"kube", `"Łódź"`, "encoding@0"},
		{"qtp-c2", `"Caffè"`, "encoding@4"},
		{"apt1000g", `"Café"`, "encoding@3"},
		{"apt1000g", `"насос"`, "encoding@2"},

		// Text inside a command.
		{"kube emulation=cd5220", `ESC "QA" "Café" CR`, "encoding@6"},
		{"kube emulation=cd5220", `ESC "QB" "1 £" CR`, "encoding@5"},
		{"kube emulation=cd5220", `ESC "QD" "Café au lait" CR`, "encoding@6"},
		{"qtp-c2", `ESC "!C" 0 "Caffè              "`, "encoding@8"},

		// Binary data inside a command.
		{"kube", `ESC "&" 1 "AA" 5 "a€a"`, ""},
		{"apt1000g", `ESC "X" 1 "Caf€ab"`, ""},
		{"qterm2", `ESC "mAECafé"`, ""},

		// Katakana that begin as UTF-8 would: tsuushin, teishi, and two Cyrillic letters.
		{"qterm2", `0xC2 0xB3 0xBC 0xDD " "`, ""},
		{"qterm2", `ESC "IAB" 0xC3 0xB2 0xBC " "`, ""},
		{"qterm2", `"A" ESC "IAB" 0xC3 0xB2 0xBC " "`, ""},
		{"qterm2", `"No. " 0xD0 0xB7 0xD1 0xB7 0xC9 " "`, ""},
		// Box drawing in PC437.
		{"kube", `"Total" 0xC4 0xBF " "`, ""},
	} {
		for _, byteByByte := range []bool{false, true} {
			b := startModel(t, c.model)
			b.sendNotation(t, c.input, byteByByte)
			equal(t, c.input, b.encodingWarnings(), c.want)
		}
	}
}

func TestTheEndOfTheInputDecidesAnAmbiguousCharacter(t *testing.T) {
	for _, end := range []func(*device.Device){(*device.Device).EndInput, (*device.Device).HostLeft} {
		b := startModel(t, "kube")
		b.send("1 £")
		equal(t, "while more may come", b.warned(), "")
		end(b.Device)
		equal(t, "at the end", b.warned(), "encoding@2")
	}
}
