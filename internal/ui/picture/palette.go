package picture

import (
	"fmt"
	"image/color"

	"github.com/faceplate-hmi/faceplate/device"
)

// Color is a colour as 0xRRGGBB. It marshals to CSS's #rrggbb.
type Color uint32

// MarshalText implements [encoding.TextMarshaler].
func (c Color) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "#%06x", uint32(c)), nil }

func (c Color) rgba() color.RGBA {
	return color.RGBA{R: byte(c >> 16), G: byte(c >> 8), B: byte(c), A: 0xFF}
}

// blend mixes c with other. A share of 0 gives c, and 1 gives other.
func (c Color) blend(other Color, share float64) (mixed Color) {
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(byte(c>>shift)), float64(byte(other>>shift))
		mixed |= Color(from+(to-from)*share+0.5) << shift
	}
	return mixed
}

// Palette holds the colours of a type of display. The dark ones apply while the backlight or the
// power is off.
type Palette struct {
	Background     Color `json:"background"`
	Unlit          Color `json:"unlit"`
	Lit            Color `json:"lit"`
	DarkBackground Color `json:"dark_background"`
	DarkUnlit      Color `json:"dark_unlit"`
}

// PaletteOf returns the colours of a type of display. An unknown type looks like a green LCD.
func PaletteOf(display device.DisplayType) Palette {
	switch display {
	case device.Fluorescent:
		return Palette{0x050D0E, 0x11262A, 0x5CFFE1, 0x050809, 0x0E1719}
	case device.SevenSegment:
		return Palette{0x120404, 0x2A0D0B, 0xFF4A36, 0x0B0404, 0x1A0A09}
	case device.YellowLCD:
		return Palette{0xBCD437, 0xAEC633, 0x17240A, 0x7C8A5A, 0x748254}
	default:
		return Palette{0x8FD16A, 0x84C462, 0x0F2410, 0x6F8768, 0x687F61}
	}
}
