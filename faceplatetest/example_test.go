package faceplatetest_test

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

func Example() {
	t := &fakeT{} // in a test, its *testing.T
	defer func() { t.end() }()

	p := faceplatetest.New(t, "kube")
	fmt.Fprint(p, "\fTOTAL 12.50")
	p.WaitForRow(0, "TOTAL 12.50")
	p.NoWarnings()
	fmt.Println(p.Snapshot())
	// Output:
	// ┌────────────────────┐
	// │TOTAL 12.50         │
	// │                    │
	// └────────────────────┘
}
