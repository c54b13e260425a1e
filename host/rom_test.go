package host_test

import (
	"strings"
	"testing"
)

func TestTextIsSpelledInThePanelsCharacters(t *testing.T) {
	for _, c := range []struct{ setUp, text, want string }{
		{"qtp-c2", "Caffè Tür 5°C ±\\", "Caffè Tür 5°C ±\\"},
		{"qtp-c4 mode=master-slave", "≈ 5 \u00b5m", "~ 5 μm"}, // 1Ah is a command
		{"qtp-c2 rom=a00", "Caffè Tür 5°C", "Caffe Tür 5°C"},
		{"qtp-c4b rom=cyrillic", "Щит", "Щит"},
		{"apt1000g", "5¢ {a|b} ↵ ¥ →", "5¢ (a!b) ↵ JPY ->"},
		{"apt1000g rom=a00", "{a|b} ¥ →", "{a|b} ¥ →"},
		{"kube", "5°C 5ﾟ 3μm", "5°C 5° 3\u00b5m"},
		{"kube charset=germany codepage=pc866", "[Хлеб] ä", "[Хлеб] ä"},
	} {
		withFixture(t, c.setUp, func(s *fixture) {
			if err := s.Show(s.t.Context(), c.text); err != nil {
				s.t.Fatal(err)
			}
			if got := strings.TrimRight(s.settle().Rows[0], " "); got != c.want {
				s.t.Errorf("%q shows as %q, want %q", c.text, got, c.want)
			}
		})
	}
}
