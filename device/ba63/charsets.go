package ba63

import (
	"github.com/faceplate-hmi/faceplate/internal/family/national"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const defaultPage = "pc437"

// pageCodes has the country code of each value of the codepage setting.
var pageCodes = map[string]byte{
	defaultPage: 0x30, "pc850": 0x31, "pc852": 0x32, "pc857": 0x33, "pc858": 0x34, "pc866": 0x35, "katakana": 0x63,
}

// The country codes of the pages that the font cannot draw.
const greekPage, hebrewPage = 0x36, 0x37

// charsets has the characters of each country code.
var charsets = func() map[byte]*lcd.Charset {
	sets := map[byte]*lcd.Charset{greekPage: lcd.ASCII, hebrewPage: lcd.ASCII}
	for name, page := range map[string]*lcd.Charset{
		defaultPage: lcd.PC437, "pc850": lcd.PC850, "pc852": lcd.PC852, "pc857": lcd.PC857, "pc858": lcd.PC858,
		"pc866": lcd.PC866, "katakana": lcd.Katakana,
	} {
		sets[pageCodes[name]] = page
	}
	for code, set := range national.ByNumber {
		characters := set.Over(lcd.PC437)
		sets[byte(code)] = &characters
	}
	return sets
}()
