//go:build e2e

package e2e

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

func TestBrowserLightsTheSegmentsThatShowSends(t *testing.T) {
	useBrowser(t)
	panel := run(t, "led8")
	p := openTab(t, panel.page())
	spawn(t, binary, "show", "led8", "12.50", "--line", panel.line)
	panel.awaitRow(t, 0, "    12.50")
	// Each place is the middle of a segment, in dots from the digit's corner. The point is p.
	const read = `{
		const canvas = document.querySelector("canvas.glass"), context = canvas.getContext("2d");
		const [originX, originY, dot, cellWidth] =
			["originX", "originY", "dot", "cellWidth"].map((name) => Number(canvas.dataset[name] ?? 0));
		const places = {a: [2.6, 0.4], b: [4.2, 2.2], c: [3.9, 5.8], d: [2, 7.6], e: [0.3, 5.8], f: [0.6, 2.2],
			g: [2.3, 4], p: [4.85, 7.6]};
		const lit = (col, [x, y]) =>
			context.getImageData(originX + col * cellWidth + x * dot, originY + y * dot, 1, 1).data[0] > 200;
		[3, 4, 5, 6, 7].map((col) => Object.keys(places).filter((name) => lit(col, places[name])).join("")).join()
	}`
	await.Equal(t, "the segments", ",bc,abdegp,acdfg,abcdef", func() string { return eval[string](p, read) })
	p.awaitElement("[data-indicator=total][data-value=off]")
}
