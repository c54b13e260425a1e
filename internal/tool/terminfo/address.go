package terminfo

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/wire"
)

// formula gives one parameter of the command that places the cursor, as it goes on the line.
type formula struct{ perRow, perCol, offset int }

func (f formula) at(p place) int { return f.perRow*p.row + f.perCol*p.col + f.offset }

// String returns the formula in terminfo's stack language, where %p1 is the row and %p2 the column.
func (f formula) String() string {
	var terms []string
	for i, factor := range []int{f.perRow, f.perCol} {
		if factor == 1 {
			terms = append(terms, fmt.Sprintf("%%p%d", i+1))
		} else if factor != 0 {
			terms = append(terms, fmt.Sprintf("%%p%d%%{%d}%%*", i+1, factor))
		}
	}
	if f.offset != 0 || len(terms) == 0 {
		terms = append(terms, fmt.Sprintf("%%{%d}", f.offset))
	}
	return strings.Join(terms, "") + strings.Repeat("%+", len(terms)-1)
}

// lineValues returns a call's parameters with their biases added.
func lineValues(call wire.Call) []int {
	values := slices.Clone(call.Values)
	for i := range values {
		if i < len(call.Command.Params) {
			values[i] += int(call.Command.Params[i].Bias)
		} else {
			values[i] += call.Command.Numbers[i].Bias
		}
	}
	return values
}

// cursorAddress returns the capability cup, already escaped. home leads to the first cell.
func cursorAddress(p *probe, home string) (string, error) {
	origin := p.drive.MoveTo(0, 0)
	command := origin.Command
	if command.Type != "" || len(origin.Payload) > 0 {
		return "", errors.New("it places its cursor with a packet")
	}
	formulas, err := formulasOf(p)
	if err != nil {
		return "", err
	}
	var parts []string
	for _, f := range formulas {
		parts = append(parts, f.String())
	}
	literal := func(data string) string { return strings.ReplaceAll(escape(data), "%", "%%") }
	cup := literal(command.Prefix) + strings.Join(parts, "%c") + "%c"
	if len(command.Numbers) > 0 {
		cup = literal(command.Prefix) + strings.Join(parts, "%d;") + "%d" + literal(command.Final)
	}
	if encode(origin) != "" {
		return cup, nil
	}
	// The address of the first cell has a NUL, so that cell is reached another way.
	if home == "" {
		return "", errNUL
	}
	return "%?%p1%p2%|%t" + cup + "%e" + literal(home) + "%;", nil
}

var errNUL = errors.New("its cursor addresses hold a NUL, which terminfo cannot send")

// formulasOf derives a formula for each parameter from three cells, and checks it against all others.
func formulasOf(p *probe) (formulas []formula, err error) {
	origin := p.drive.MoveTo(0, 0)
	below, beside := lineValues(p.drive.MoveTo(min(1, p.rows-1), 0)), lineValues(p.drive.MoveTo(0, 1))
	for i, offset := range lineValues(origin) {
		formulas = append(formulas, formula{below[i] - offset, beside[i] - offset, offset})
	}
	for i := 1; i < p.rows*p.cols; i++ {
		cell := place{i / p.cols, i % p.cols}
		call := p.drive.MoveTo(cell.row, cell.col)
		fits := slices.EqualFunc(formulas, lineValues(call), func(f formula, v int) bool { return f.at(cell) == v })
		switch {
		case call.Command != origin.Command || !fits:
			return nil, errors.New("its cursor addresses do not grow evenly with the row and the column")
		case encode(call) == "":
			return nil, errNUL
		}
	}
	return formulas, nil
}
