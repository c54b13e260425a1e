package picture

import "testing"

func TestSegments(t *testing.T) {
	img := draw(t, "led8", "\x1bQA-2.5\r")
	for col, want := range map[int]string{4: "", 5: "g", 6: "abdegp", 7: "acdfg"} {
		got := ""
		for _, letter := range "abcdefgp" {
			at := segments[letter].Min
			if img.ColorIndexAt(margin+col*cellWidth+at.X, margin+at.Y) == lit {
				got += string(letter)
			}
		}
		if got != want {
			t.Errorf("digit %d has the segments %q, want %q", col, got, want)
		}
	}
}
