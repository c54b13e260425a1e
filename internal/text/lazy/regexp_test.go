package lazy

import "testing"

func TestAMistakeFailsATestAtOnce(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("an expression without its closing bracket was accepted")
		}
	}()
	Regexp(`(`)
}
