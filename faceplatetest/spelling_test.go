package faceplatetest_test

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

func TestChecksTakeEitherSpellingOfDegreeAndMicro(t *testing.T) {
	panel := faceplatetest.New(t, "qterm2")
	if _, err := panel.Write([]byte("25\xdfC 5\xe4m")); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"25°C 5μm", "25ﾟC 5\u00b5m"} {
		panel.WaitForRow(0, text)
		panel.WaitForText(text)
	}
}
