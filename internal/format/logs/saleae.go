package logs

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// The headers of Logic's exports. A spreadsheet may have saved them with another delimiter.
var (
	saleaeExportHeader = lazy.Regexp(`(?i)^"?Time \[s\]"?([,;\t]) ?"?Value"?[,;\t] ?"?Parity Error`)
	saleaeSearchHeader = lazy.Regexp(`(?i)^"?Time \[s\]"?([,;\t])[" ]*Analyzer Name"?[,;\t][" ]*Decoded`)
	// saleaeColumn is in the header of any export, such as one of levels or one that was edited.
	saleaeColumn = lazy.Regexp(`(?i)(?:^|[,;\t])[" ]*(?:Time ?\[s\]|start[_ ]time)[" ]*(?:[,;\t]|$)`)
)

func detectSaleae(s *sample) *Layout {
	var p saleae
	header := saleaeExportHeader().FindStringSubmatch(s.lines[0])
	if header == nil {
		header, p.isSearch = saleaeSearchHeader().FindStringSubmatch(s.lines[0]), true
	}
	if header == nil && saleaeColumn().MatchString(s.lines[0]) && len(s.lines) > 1 {
		return refusal("a Saleae Logic export", "the columns are not those of an Async Serial analyser: "+
			"export its data again, and leave the columns as they are")
	}
	if header == nil {
		return nil
	}
	p.delimiter = header[1]
	var layouts []*Layout
	for _, format := range saleaeFormats {
		p.value = format.value
		layouts = append(layouts, textLayout("a Saleae Logic export in "+format.name, format.name == "hex", p))
	}
	return s.likeliest(layouts)
}

var saleaeFormats = []struct {
	name  string
	value valueFormat
}{{"hex", saleaeHex}, {"ASCII", saleaeText}, {"decimal", decimalValue}, {"binary", saleaeBinary}}

// saleaeHex reads 0x1B, also from "ASCII & Hex", which is E (0x45).
func saleaeHex(text string) (uint64, bool) {
	at := strings.LastIndex(text, "0x")
	if at < 0 || at > 0 && text[at-1] != '(' {
		return 0, false
	}
	value, err := strconv.ParseUint(strings.TrimSuffix(text[at+len("0x"):], ")"), 16, valueBits)
	return value, err == nil
}

func saleaeBinary(text string) (uint64, bool) {
	digits, found := strings.CutPrefix(text, "0b")
	value, err := strconv.ParseUint(strings.ReplaceAll(digits, " ", ""), 2, valueBits)
	return value, found && err == nil
}

// saleaeText reads a character. Logic 1 writes '27', ' ' and COMMA, and Logic 2 writes \x1B and \0.
func saleaeText(text string) (uint64, bool) {
	switch {
	case len(text) == 1:
		return uint64(text[0]), true
	case text == "COMMA":
		return ',', true
	case text == "' '":
		return ' ', true
	case len(text) > 2 && text[0] == '\'' && text[len(text)-1] == '\'':
		return decimalValue(text[1 : len(text)-1])
	case strings.HasPrefix(text, `\`):
		b, size := unescape(text)
		return uint64(b), size == len(text)
	}
	return 0, false
}

// saleae reads "Export to TXT/CSV" of the Async Serial analyser, and Logic 1's search results.
// Neither is true CSV: a comma or a quote may stand bare as the value.
type saleae struct {
	nothingHeld
	value     valueFormat
	delimiter string
	isSearch  bool
}

// saleaeErrors is how the search results end for a damaged byte.
var saleaeErrors = lazy.Regexp(` \((?:framing|parity) error(?: & parity error)?\)$`)

func (p *saleae) parse(out *output, line string) error {
	seconds, text, _ := strings.Cut(line, p.delimiter)
	if strings.Trim(line, " ,;\t") == "" || strings.Contains(seconds, "[") {
		return nil
	}
	var side, parity, framing string
	found := false
	if p.isSearch {
		side, text, found = strings.Cut(text, p.delimiter)
		if strings.HasSuffix(text, "error)") {
			errs := saleaeErrors().FindString(text)
			text = strings.TrimSuffix(text, errs)
			_, parity, _ = strings.Cut(errs, "parity")
			_, framing, _ = strings.Cut(errs, "framing")
		}
	} else {
		text, framing, _ = cutLast(text, p.delimiter)
		text, parity, found = cutLast(text, p.delimiter)
	}
	if !found {
		return errors.New("the row lacks a column: export again")
	}
	if err := out.setSeconds(unquoteCell(seconds)); err != nil {
		return err
	}
	value, ok := p.value(unquoteCell(text))
	switch {
	case !ok:
		return notAValue(text)
	case !isBlank(unquoteCell(framing)):
		out.warnOfFraming()
	default:
		out.addValue(unquoteCell(side), value, !isBlank(unquoteCell(parity)))
	}
	return nil
}

func cutLast(text, separator string) (before, after string, found bool) {
	at := strings.LastIndex(text, separator)
	if at < 0 {
		return text, "", false
	}
	return text[:at], text[at+len(separator):], true
}

// trimValue removes the spaces around a value, unless it is itself a space.
func trimValue(text string) string {
	return cmp.Or(strings.TrimSpace(text), text[:min(len(text), 1)])
}

// unquoteCell removes the spaces around a CSV cell, and its quotes if it has them.
func unquoteCell(cell string) string {
	cell = trimValue(cell)
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
}
