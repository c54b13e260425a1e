package kube

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// glyphCodes are the characters that user glyphs replace while those are switched on. Package
// host switches the glyphs and the international set as the text requires.
const glyphCodes = "`^~|"

func drive(c device.Config) device.Drive {
	table, overwrite, international := kubecmd.EscPos, kubecmd.Overwrite, kubecmd.International
	moveTo, brightness := kubecmd.MoveTo, kubecmd.Brightness
	if string(c.Get(settingEmulation)) == kubecmd.CD5220.Name {
		table, overwrite, international = kubecmd.CD5220, kubecmd.OverwriteCD, kubecmd.InternationalCD
		moveTo, brightness = kubecmd.MoveToCD, kubecmd.BrightnessCD
	}
	const firstSet, glyphsOff, bytesPerColumn = 0, 0, 1
	return device.Drive{
		Table:   table,
		Charset: kubecmd.NamedPages[string(c.Get(settingCodePage))],
		SetUp: []wire.Call{
			kubecmd.SelectDevice.With(int(kubecmd.Display)), overwrite.With(),
			international.With(firstSet), kubecmd.UseGlyphs.With(glyphsOff),
		},
		Clear:  kubecmd.Clear.With(),
		MoveTo: func(row, col int) wire.Call { return moveTo.With(col+1, row+1) },
		Burst:  bufferSize / 8,
		Glyphs: []byte(glyphCodes),
		DefineGlyph: func(index int, dots lcd.Glyph) wire.Call {
			code := int(glyphCodes[index])
			pattern := patternOf(dots, c.Get(settingGlyphTop))
			return kubecmd.DefineGlyphs.WithPayload(pattern, bytesPerColumn, code, code)
		},
		Indicators: map[string]func(device.Value) wire.Call{
			string(device.Brightness): func(percent device.Value) wire.Call {
				return brightness.With(slices.Index(percents[:], string(percent)))
			},
		},
	}
}

// patternOf encodes a glyph for ESC &: its width, then a byte for each column. The eighth row
// of dots is dropped.
func patternOf(dots lcd.Glyph, top device.Value) []byte {
	columns := make([]byte, lcd.GlyphWidth)
	for x := range columns {
		for y := range kubecmd.GlyphRows {
			if dots.Dot(x, y) {
				columns[x] |= 1 << bitOfRow(y, top)
			}
		}
	}
	return append([]byte{lcd.GlyphWidth}, columns...)
}
