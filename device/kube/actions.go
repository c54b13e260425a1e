package kube

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/protocol/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type action = func(*firmware, *wire.Token)

var dialects = map[*wire.Table]*device.Dialect[*firmware]{
	kubecmd.EscPos: newDialect(kubecmd.EscPos),
	kubecmd.CD5220: newDialect(kubecmd.CD5220),
}

var actions = device.Actions[*firmware]{
	kubecmd.Left: plain((*firmware).left), kubecmd.LeftCD: plain((*firmware).left),
	kubecmd.Right: plain((*firmware).right), kubecmd.RightCD: plain((*firmware).right),
	kubecmd.Up: plain((*firmware).up), kubecmd.UpCD: plain((*firmware).up),
	kubecmd.Down: plain((*firmware).down), kubecmd.DownCD: plain((*firmware).down),
	kubecmd.Home: plain((*firmware).home), kubecmd.HomeCD: plain((*firmware).home),
	kubecmd.Bottom: plain((*firmware).bottom), kubecmd.BottomCD: plain((*firmware).bottom),
	kubecmd.RowStart: plain((*firmware).rowStart), kubecmd.RowStartCD: plain((*firmware).rowStart),
	kubecmd.RowEnd: plain((*firmware).rowEnd), kubecmd.RowEndCD: plain((*firmware).rowEnd),
	kubecmd.MoveTo: (*firmware).position, kubecmd.MoveToCD: (*firmware).position,
	kubecmd.ShowCursor: (*firmware).showCursor, kubecmd.ShowCursorCD: (*firmware).showCursor,

	kubecmd.Overwrite: selectMode(overwrite), kubecmd.OverwriteCD: selectMode(overwrite),
	kubecmd.VerticalScroll: selectMode(vertical), kubecmd.VerticalScrollCD: selectMode(vertical),
	kubecmd.HorizontalScroll: selectMode(horizontal), kubecmd.HorizontalScrollCD: selectMode(horizontal),

	kubecmd.Clear:         plain((*firmware).clear),
	kubecmd.ClearRow:      plain((*firmware).clearRow),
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
	kubecmd.ShowClock:    plain((*firmware).showClock),
	kubecmd.DefineMacro:  plain((*firmware).startRecording),
	kubecmd.RunMacro:     (*firmware).runMacro,
	kubecmd.Initialize:   plain((*firmware).initialize),
	kubecmd.SelfTest:     plain((*firmware).selfTest),
	kubecmd.SelectDevice: (*firmware).selectDevice,

	kubecmd.Function: skip, kubecmd.EscFunction: skip, kubecmd.CommandSet: skip,
	kubecmd.StoreGlyphs: skip, kubecmd.RestoreGlyphs: skip, kubecmd.AuresMode: skip, kubecmd.Padding: skip,
}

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

func plain(do func(*firmware)) action { return func(f *firmware, _ *wire.Token) { do(f) } }

func skip(*firmware, *wire.Token) {}
