package faceplatetest_test

import (
	"fmt"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/internal/testkit/resizable"
)

func init() { catalog.Register(resizable.Model) }

func TestChecksReachBeyondTheModelsDefaultSize(t *testing.T) {
	p := faceplatetest.New(t, "resizable", "rows=4", "cols=20")
	fmt.Fprintf(p, "%60s%s", "", "below and to the end")
	p.WaitForRow(3, "below and to the end")
}
