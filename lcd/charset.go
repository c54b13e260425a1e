package lcd

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/encoding/charmap"
)

// Charset maps each code to the character that it shows. A code that shows nothing maps to a space,
// and no code maps to a control or a combining character.
//
// The sets of this package are shared: copy one before changing it.
type Charset [256]rune

// The character sets that panels have built in.
var (
	// ASCII shows 20h to 7Eh and nothing else.
	ASCII = ascii()

	// A00 is the HD44780's common ROM. Unicode has no single character for
	// two of its symbols: ⁻ stands for the superscript -1 at E9h, and ẋ for
	// the x with a bar at F8h. DFh is katakana's ﾟ too, but hosts send it as °.
	A00 = ascii().
		with(0x5C, "¥").
		with(0x7E, "→←").
		with(0xA1, halfWidthKatakana).
		with(0xDF, "°").
		with(0xE0, "αäβεμσρg√⁻jˣ¢£ñö").
		with(0xF0, "pqθ∞ΩüΣπẋy千万円÷ █")

	// Western is the ROM of the SED1278F-0B and its like. ℝ and ℱ stand for a
	// bold R and F, and Ⓢ and Ⓟ for an S and a P that are dark on a lit cell.
	Western = ascii().
		with(0x10, "±≡⎲⎳⎧⎩⎫⎭⎰⎱≈∫₌∼²³").
		with(0x7F, "⌂").
		with(0x80, "ÇüéâäàåçêëèïîìÄÅ").
		with(0x90, "ÉæÆôöòûùÿÖÜñÑªº¿").
		with(0xA0, "áíóú¢£¥₧ƒ¡ÃãÕõØø").
		with(0xB0, "˙¨°`´½¼×÷≤≥«»≠√¯").
		with(0xC0, "⌠⌡∞◸↵↑↓→←┌┐└┘•®©").
		with(0xD0, "™†§¶ΓΔΘΛΞΠΣΥΦΨΩα").
		with(0xE0, "βγδεζηθικλμνξπρσ").
		with(0xF0, "τυχψω▼►◄ℝ↤ℱ⇥□–ⓈⓅ")

	// Cyrillic is the English-Cyrillic ROM, which leaves out the letters that look
	// like Latin ones. ⑩, ⑫ and ⑮ stand for those numbers in one cell. It has
	// more symbols from CAh on, which are blank here because no chart of them was found.
	Cyrillic = ascii().
			with(0x5C, "¢").
			with(0x7B, "⑩⑫⑮↵").
			with(0xA0, "БГЁЖЗИЙЛПУФЧШЪЫЭ").
			with(0xB0, "ЮЯбвгёжзийклмнпт").
			with(0xC0, "чшъыьэюя«»").
			with(0xCC, "№¿").
			with(0xD9, "↑↓").
			with(0xE0, "ДЦЩдфцщ").
			with(0xF0, "¼⅓½¾").
			with(0xFF, "█")

	// Katakana is code page 1 of ESC/POS.
	Katakana = ascii().
			with(0x80, "▁▂▃▄▅▆▇█▏▎▍▌▋▊▉┼").
			with(0x90, "┴┬┤├▔─│▕┌┐└┘╭╮╰╯").
			with(0xA1, halfWidthKatakana).
			with(0xE0, "═╞╪╡◢◣◥◤♠♥♦♣●○╱╲").
			with(0xF0, "╳円年月日時分秒〒市区町村人▓")
)

// The DOS and Windows code pages. The low half of each is plain ASCII.
var (
	PC437       = codePage(charmap.CodePage437)
	PC850       = codePage(charmap.CodePage850)
	PC852       = codePage(charmap.CodePage852)
	PC855       = codePage(charmap.CodePage855)
	PC858       = codePage(charmap.CodePage858)
	PC860       = codePage(charmap.CodePage860)
	PC863       = codePage(charmap.CodePage863)
	PC865       = codePage(charmap.CodePage865)
	PC866       = codePage(charmap.CodePage866)
	Windows1251 = codePage(charmap.Windows1251)
	Windows1252 = codePage(charmap.Windows1252)

	// PC857 is Turkish, which package charmap lacks.
	PC857 = ascii().
		with(0x80, "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞş").
		with(0xA0, "áíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐").
		with(0xC0, "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ ÍÎÏ┘┌█▄¦Ì▀").
		with(0xE0, "ÓßÔÒõÕµ ×ÚÛÙìÿ¯´-± ¾¶§÷¸°¨·¹³²■\u00A0")
)

const (
	halfWidthKatakana = "｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
	softHyphen        = '\u00AD'
)

// Code returns the lowest code that shows r. For a space it returns 20h, never a control code. If
// the set lacks r, it returns the code of a character with exactly the same dots: A00 shows ﾟ with
// its code for °.
func (c *Charset) Code(r rune) (byte, bool) {
	if r == ' ' && c[' '] == ' ' {
		return ' ', true
	}
	if code := slices.Index(c[:], r); code >= 0 {
		return byte(code), true
	}
	for _, other := range builtinFont().lookAlikes(r) {
		if slices.Contains(c[:], other) {
			return c.Code(other)
		}
	}
	return 0, false
}

// variants replaces the rarer of two code points for one symbol by the usual one.
var variants = strings.NewReplacer("ﾟ", "°", "\u00B5", "μ")

// Fold returns text with one spelling for ° (also ﾟ) and for μ (also the micro
// sign), so that an expected text can be compared with a screen's.
func Fold(text string) string { return variants.Replace(text) }

func ascii() *Charset {
	var c Charset
	for code := range c {
		c[code] = ' '
	}
	for r := '!'; r <= '~'; r++ {
		c[r] = r
	}
	return &c
}

// with puts the characters of text at consecutive codes.
func (c *Charset) with(first byte, text string) *Charset {
	copy(c[first:], []rune(text))
	return c
}

func codePage(page *charmap.Charmap) *Charset {
	c := ascii()
	for code := unicode.MaxASCII + 1; int(code) < len(c); code++ {
		r := page.DecodeByte(byte(code))
		switch {
		case r == softHyphen: // A panel shows it, but as text it would be invisible.
			c[code] = '-'
		case r != unicode.ReplacementChar && unicode.IsGraphic(r):
			c[code] = r
		}
	}
	return c
}
