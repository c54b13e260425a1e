package messages

import (
	"bytes"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

func TestTextIsEncodedInThePanelsROM(t *testing.T) {
	for _, c := range []struct {
		rom        *lcd.Charset
		text, want string
	}{
		{lcd.Western, "Caffè Tür 5° 5ﾟ", "Caff\x8a T\x81r 5\xb2 5\xb2"},
		{lcd.A00, "Tür 5° 5ﾟ μ\u00b5", "T\xf5r 5\xdf 5\xdf \xe4\xe4"},
		{lcd.Cyrillic, "Насос Б", "Hacoc \xa0"},
	} {
		f, err := Parse("f", "0,"+c.text, c.rom)
		if err != nil || string(bytes.TrimRight(f.Messages[0].Codes, " ")) != c.want {
			t.Errorf("%s: got %+v, %v, want %q", c.text, f, err, c.want)
		}
	}
	if _, err := Parse("f", "0,25ｲC", lcd.Western); err == nil || !strings.Contains(err.Error(), "rom=a00") {
		t.Errorf("a file for A00: got %v, want the setting that reads it", err)
	}
}

func TestEveryCodeOfEveryROMReadsBack(t *testing.T) {
	for _, rom := range []*lcd.Charset{lcd.A00, lcd.Western, lcd.Cyrillic} {
		for code := int(qtpcmd.FirstMessageCode); code < len(rom); code++ {
			slot := bytes.Repeat([]byte{byte(code), 'x', '4', '1'}, qtpcmd.MessageLength/4)
			text := Format([][]byte{slot}, rom)
			if f, err := Parse("f", text, rom); err != nil || !bytes.Equal(f.Messages[0].Codes, slot) {
				t.Errorf("%q is written as %q, which reads as %+v, %v", slot, text, f, err)
			}
		}
	}
}
