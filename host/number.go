package host

import (
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
)

// pointed is added to a character whose decimal point is lit. No rune has that bit.
const pointed cell = 1 << 24

func (c cell) hasPoint() bool { return c >= pointed }

// numberCells converts text for a panel with [device.Drive.OnlyNumbers]. A point joins the digit to its left.
func numberCells(text string) (cells []cell) {
	for _, r := range text {
		if r != device.DecimalPoint {
			cells = append(cells, cell(r))
			continue
		}
		if len(cells) == 0 || cells[len(cells)-1].hasPoint() {
			cells = append(cells, blank)
		}
		cells[len(cells)-1] |= pointed
	}
	return cells
}

// checkNumber refuses text that a panel with [device.Drive.OnlyNumbers] cannot show in room cells. A number that
// was cut or transliterated would read as another number.
func (d *driver) checkNumber(text string, room int) error {
	if !d.drive.OnlyNumbers {
		return nil
	}
	number := strings.TrimSpace(text)
	for _, r := range number {
		if !d.has(r) {
			return fmt.Errorf("the %s shows only digits, minus signs and points, but %.40q has %q",
				d.model.Name, text, r)
		}
	}
	if digits := len(numberCells(number)); digits > room {
		return fmt.Errorf("%.40q needs %d digits, but the %s has room for %d", number, digits, d.model.Name, room)
	}
	return nil
}
