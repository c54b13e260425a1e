package demo

import (
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
)

// sceneTime is how long each step of a sale shows.
const sceneTime = 2500 * time.Millisecond

type article struct {
	name  string
	cents int
}

var baskets = [][]article{
	{{"Caffè latte", 280}, {"Croissant", 160}, {"Orange juice", 320}},
	{{"Rye bread", 345}, {"Gruyère 200g", 590}},
	{{"Espresso", 130}, {"Crème brûlée", 450}, {"Water 50cl", 110}, {"Newspaper", 220}},
}

// till is a program that plays back sales by itself, because its display has no keys.
type till struct {
	sales   int
	elapsed time.Duration // since the current sale began
}

func (*till) press(host.Key) {}

func (t *till) tick() {
	t.elapsed += tickInterval
	if t.scene() == len(t.scenes()) {
		t.sales, t.elapsed = t.sales+1, 0
	}
}

func (t *till) frame() frame { return frame{rows: t.scenes()[t.scene()]} }

func (t *till) scene() int { return int(t.elapsed / sceneTime) }

// scenes returns the rows for each step of the current sale.
func (t *till) scenes() [][]string {
	scenes := [][]string{{centred("Welcome! No keys:"), centred("just watch me sell")}}
	if t.sales > 0 {
		scenes[0] = []string{centred("Next, please"), centred(time.Now().Format("Mon 2 Jan  15:04"))}
	}
	basket, total := baskets[t.sales%len(baskets)], 0
	for _, a := range basket {
		total += a.cents
		scenes = append(scenes, []string{priced(a.name, a.cents), priced("Subtotal", total)})
	}
	const banknote = 500
	cash := (total/banknote + 1) * banknote
	return append(scenes,
		[]string{fmt.Sprintf("%d items", len(basket)), priced("TOTAL", total)},
		[]string{priced("Cash", cash), priced("Change", cash-total)},
		[]string{centred("Thank you"), centred("See you soon")},
	)
}

func priced(name string, cents int) string {
	return justify(name, fmt.Sprintf("€%d.%02d", cents/100, cents%100))
}
