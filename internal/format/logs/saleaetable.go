package logs

import (
	"errors"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var saleaeTableHeader = lazy.Regexp(`(?i)^"?name"?([,;\t]) ?"?type"?[,;\t] ?"?start_time"?[,;\t]`)

func detectSaleaeTable(s *sample) *Layout {
	header := saleaeTableHeader().FindStringSubmatch(s.lines[0])
	if header == nil {
		return nil
	}
	p := saleaeTable{delimiter: header[1][0]}
	columns := p.split(strings.ToLower(s.lines[0]))
	column := func(name string) int {
		return slices.IndexFunc(columns, func(c string) bool { return strings.TrimSpace(c) == name })
	}
	p.data, p.problem = column("data"), column("error")
	if p.data < 0 {
		return refusal("a Saleae Logic 2 table", "the table has no data column: export an Async Serial analyser")
	}
	var layouts []*Layout
	for _, format := range saleaeFormats {
		p.value, p.isText = format.value, format.name == "ASCII"
		l := textLayout("a Saleae Logic 2 table in "+format.name, format.name == "hex", p)
		// The first dot may come before any byte, so that no trial would favour ASCII.
		if p.isText && strings.Contains(s.text, header[1]+`"."`) {
			return refusal(l.Name, errTableDots.Error())
		}
		layouts = append(layouts, l)
	}
	return s.likeliest(layouts)
}

var errTableDots = errors.New(dotsForControls + "set the analyser's radix to hexadecimal, and export again")

// saleaeTable reads "Export Table" of Logic 2, in which each analyser is a side.
type saleaeTable struct {
	nothingHeld
	value         valueFormat
	isText        bool
	delimiter     byte
	data, problem int // columns; -1 if there is none
}

func (p *saleaeTable) parse(out *output, line string) error {
	const name, kind, start = 0, 1, 2 // columns
	cells := p.split(line)
	isHeader := len(cells) > start && strings.EqualFold(strings.TrimSpace(cells[kind]), "type")
	switch {
	case isHeader, strings.Trim(line, " ,;\t") == "":
		return nil
	case len(cells) <= max(p.data, start):
		return errors.New("the row lacks a column: export again")
	case cells[kind] != "data" || cells[p.data] == "":
		out.warnOnce("this row is not serial data, and is left out, as are others like it")
		return nil
	case p.isText && cells[p.data] == ".":
		return errTableDots
	}
	setTime := out.setSeconds
	if strings.Contains(cells[start], ":") {
		setTime = out.setStamp
	}
	if err := setTime(cells[start]); err != nil {
		return err
	}
	problem := ""
	if p.problem >= 0 && p.problem < len(cells) {
		problem = cells[p.problem]
	}
	value, ok := p.value(cells[p.data])
	switch {
	case !ok:
		return notAValue(cells[p.data])
	case problem != "" && problem != "parity":
		out.warnOfFraming()
	default:
		out.addValue(cells[name], value, problem != "")
	}
	return nil
}

// split returns the cells of a row. Package csv would cost a new reader for each line.
func (p *saleaeTable) split(line string) (cells []string) {
	start, quoted := 0, false
	for i := range len(line) {
		if line[i] == '"' {
			quoted = !quoted
		} else if line[i] == p.delimiter && !quoted {
			cells, start = append(cells, unquoteCell(line[start:i])), i+1
		}
	}
	return append(cells, unquoteCell(line[start:]))
}
