package bridge

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

func TestWhichNumberIsShown(t *testing.T) {
	for _, c := range []struct{ window, top, bottom, want string }{
		{"auto", "2 x Coffee 1.20", "TOTAL 12.50 EUR", "12.50"},
		{"auto", "Change -0,75", "Thank you.", "-0.75"},
		{"auto", "No.5", "", "5"},
		{"auto", "Only .99", "", ".99"},
		{"auto", "123,456.78", "", "123.456.78"},
		{"auto", "1234567.89", "", "--------"},
		{"auto", "Welcome", "", ""},
		{"0,3", "2 x Coffee 1.20 A1", "TOTAL 12.50", "1.20"},
	} {
		var w Window
		must(0, w.Set(c.window))
		v := newViewport(w, configOf("kube"), configOf("led8"))
		if got := v.number(device.Snapshot{Rows: []string{c.top, c.bottom}}); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestPointsCrossInBothDirections(t *testing.T) {
	withBridge(t, "to digits", "kube", "led8", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send("\fTOTAL          12.50")
		target.WaitForRow(0, "    12.50")
		m.stop()
		target.WaitForRow(0, "--------")
	})
	withBridge(t, "from digits", "led8", "kube", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send("\x1bQA123456.78\r")
		target.WaitForRow(0, "123456.78")
		m.send("\x1bQA7\r")
		target.WaitForRow(0, "       7")
	})
	withBridge(t, "both", "led8", "led8", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send("\x02L0110\x1bQA1.2.3.4.5.6.7.8\r")
		target.WaitForRow(0, "1.2.3.4.5.6.7.8")
		target.WaitFor("two lamps", func(s device.Snapshot) bool {
			return s.Indicators["total"] == device.On && s.Indicators["paid"] == device.On
		})
	})
}
