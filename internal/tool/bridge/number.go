package bridge

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// numberPattern matches a number such as -12.50, ,5 or 1,234.50.
var numberPattern = lazy.Regexp(`-?(\B[.,])?\d+([.,]\d+)*`)

// noNumber fills a display that shows only numbers, in place of a notice or a number that does not fit.
func (v *viewport) noNumber() string { return strings.Repeat("-", v.to.cols) }

// number returns what a panel with [device.Drive.OnlyNumbers] shows of s. That is the last number on the screen,
// where a till has its amount, or the first one in the row from a fixed window's corner on.
func (v *viewport) number(s device.Snapshot) string {
	var number string
	if v.fixed {
		number = numberPattern().FindString(string([]rune(s.Rows[v.corner.row])[v.corner.col:]))
	} else if all := numberPattern().FindAllString(strings.Join(s.Rows, "\n"), -1); len(all) > 0 {
		number = all[len(all)-1]
	}
	if whole := strings.TrimSpace(s.Rows[0]); s.Points && !v.fixed && !strings.Contains(whole, " ") {
		number = whole // it comes from a display of the same kind
	}
	number = strings.ReplaceAll(number, ",", string(device.DecimalPoint))
	if len(number)-strings.Count(strings.TrimPrefix(number, "."), ".") > v.to.cols {
		return v.noNumber()
	}
	return number
}
