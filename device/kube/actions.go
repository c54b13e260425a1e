package kube

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type action = func(*firmware, *wire.Token)

var dialects = map[*wire.Table]*device.Dialect[*firmware]{
	kubecmd.EscPos: newDialect(kubecmd.EscPos),
	kubecmd.CD5220: newDialect(kubecmd.CD5220),

	kubecmd.Strict[kubecmd.EscPos]: newDialect(kubecmd.Strict[kubecmd.EscPos]),
	kubecmd.Strict[kubecmd.CD5220]: newDialect(kubecmd.Strict[kubecmd.CD5220]),
}

var actions = device.Actions[*firmware]{
	kubecmd.Left: device.Plain((*firmware).left), kubecmd.LeftCD: device.Plain((*firmware).left),
	kubecmd.Right: device.Plain((*firmware).right), kubecmd.RightCD: device.Plain((*firmware).right),
	kubecmd.Up: device.Plain((*firmware).up), kubecmd.UpCD: device.Plain((*firmware).up),
	kubecmd.Down: device.Plain((*firmware).down), kubecmd.DownCD: device.Plain((*firmware).down),
	kubecmd.Home: device.Plain((*firmware).home), kubecmd.HomeCD: device.Plain((*firmware).home),
	kubecmd.Bottom: device.Plain((*firmware).bottom), kubecmd.BottomCD: device.Plain((*firmware).bottom),
	kubecmd.RowStart: device.Plain((*firmware).rowStart), kubecmd.RowStartCD: device.Plain((*firmware).rowStart),
	kubecmd.RowEnd: device.Plain((*firmware).rowEnd), kubecmd.RowEndCD: device.Plain((*firmware).rowEnd),
	kubecmd.MoveTo: (*firmware).position, kubecmd.MoveToCD: (*firmware).position,
	kubecmd.ShowCursor: (*firmware).showCursor, kubecmd.ShowCursorCD: (*firmware).showCursor,

	kubecmd.Overwrite: selectMode(overwrite), kubecmd.OverwriteCD: selectMode(overwrite),
	kubecmd.VerticalScroll: selectMode(vertical), kubecmd.VerticalScrollCD: selectMode(vertical),
	kubecmd.HorizontalScroll: selectMode(horizontal), kubecmd.HorizontalScrollCD: selectMode(horizontal),

	kubecmd.Clear:         device.Plain((*firmware).clear),
	kubecmd.ClearRow:      device.Plain((*firmware).clearRow),
	kubecmd.Window:        (*firmware).setWindow,
	kubecmd.ScrollWindow:  (*firmware).setScrollWindow,
	kubecmd.WithPeriod:    writeMarked('.'),
	kubecmd.WithComma:     writeMarked(','),
	kubecmd.WithSemicolon: writeMarked(';'),
	kubecmd.UpperLine:     writeLine(upperRow),
	kubecmd.LowerLine:     writeLine(lowerRow),
	kubecmd.ScrollMessage: (*firmware).scrollMessage,

	kubecmd.International:   (*firmware).selectNational,
	kubecmd.InternationalCD: (*firmware).selectNational,
	kubecmd.CodePage:        selectPage(kubecmd.CodePages),
	kubecmd.CodeTable:       selectPage(kubecmd.CodeTables),
	kubecmd.Reverse:         (*firmware).setReverse,
	kubecmd.UseGlyphs:       (*firmware).useGlyphs,
	kubecmd.DefineGlyphs:    (*firmware).defineGlyphs,
	kubecmd.DeleteGlyph:     (*firmware).deleteGlyph,

	kubecmd.Blink:        (*firmware).setBlink,
	kubecmd.Brightness:   (*firmware).setBrightness,
	kubecmd.BrightnessCD: (*firmware).setBrightness,
	kubecmd.SetDTR:       (*firmware).setDTR,
	kubecmd.Annunciator:  (*firmware).setAnnunciator,

	kubecmd.SetClock:     (*firmware).setClock,
	kubecmd.ShowClock:    device.Plain((*firmware).showClock),
	kubecmd.DefineMacro:  device.Plain((*firmware).startRecording),
	kubecmd.RunMacro:     (*firmware).runMacro,
	kubecmd.Initialize:   device.Plain((*firmware).initialize),
	kubecmd.SelfTest:     device.Plain((*firmware).selfTest),
	kubecmd.SelectDevice: (*firmware).selectDevice,

	kubecmd.Function: skip, kubecmd.EscFunction: skip, kubecmd.CommandSet: skip,
	kubecmd.StoreGlyphs: skip, kubecmd.RestoreGlyphs: skip, kubecmd.AuresMode: skip, kubecmd.Padding: skip,
	kubecmd.Lamps: skip, kubecmd.BaudRate: skip,
}

// newDialect binds a table to the actions. A command without a section is not in the manual
// for that emulation, so its action depends on the strict setting.
func newDialect(table *wire.Table) *device.Dialect[*firmware] {
	bound := device.Actions[*firmware]{}
	for _, c := range table.Commands {
		do := actions[kubecmd.Original(c)]
		if do != nil && c.Section == "" {
			do = ifTolerated(c, do)
		}
		bound[c] = do
	}
	return device.NewDialect(table, (*firmware).write, bound)
}

func ifTolerated(c *wire.Command, do action) action {
	what := wire.Notation([]byte(c.Prefix)) + ", " + c.Name
	return func(f *firmware, t *wire.Token) {
		if f.tolerates(what) {
			do(f, t)
		}
	}
}

func skip(*firmware, *wire.Token) {}
