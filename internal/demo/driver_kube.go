package demo

import (
	"github.com/faceplate-hmi/faceplate/internal/protocol/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// A KUBE has no euro sign, so a user character takes the place of the dollar's.
const euroCode = '$'

// kubeDriver never hears from its display, so it repeats the screen.
type kubeDriver struct{}

func (kubeDriver) setUp(out *batch) {
	out.command(kubecmd.Initialize)
	defineEuro(out)
}

// defineEuro sends the width, and then each column with its top dot highest.
func defineEuro(out *batch) {
	const bytesPerColumn, on = 1, 1
	dots, pattern := dotsOf('€'), []byte{lcd.GlyphWidth}
	for x := range lcd.GlyphWidth {
		var column byte
		for y := range kubecmd.GlyphRows {
			if column <<= 1; dots.Dot(x, y) {
				column++
			}
		}
		pattern = append(pattern, column)
	}
	out.commandWith(kubecmd.DefineGlyphs, pattern, bytesPerColumn, euroCode, euroCode)
	out.command(kubecmd.UseGlyphs, on)
}

func (kubeDriver) write(out *batch, row, col int, text []rune) {
	out.command(kubecmd.MoveTo, col+1, row+1)
	out.text(text, kubecmd.DefaultPage, map[rune]byte{'€': euroCode})
}

func (kubeDriver) signal(*batch, frame, frame) {}

// check writes one run of text, which wraps in the overwrite mode of power-on.
func (d kubeDriver) check(out *batch, shown frame) {
	defineEuro(out)
	d.write(out, 0, 0, shown.allCells())
}

func (kubeDriver) hear(byte) meaning { return isAnswer }
