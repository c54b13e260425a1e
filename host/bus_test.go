package host_test

import (
	"net"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/host"
)

func TestABusRefusesPanelsThatCannotShareIt(t *testing.T) {
	const (
		multidrop = "qterm4 mode=multidrop address=11"
		mixed     = "only panels of one family in multidrop or master-slave mode can share a line"
	)
	for _, test := range []struct{ first, second, want string }{
		{multidrop, multidrop, "address 11 is already open on this bus"},
		{multidrop, "qterm4 address=12", mixed},
		{"qterm4 address=12", multidrop, mixed},
		{"kube", "kube", mixed},
		{multidrop, "qterm4 mode=multidrop address=12 baud=1200", "the bus runs at 9600"},
	} {
		near, _ := net.Pipe()
		bus := host.NewBusOn(near, host.Options{})
		open := func(panel string) error {
			words := strings.Fields(panel)
			_, err := bus.Open(t.Context(), words[0], words[1:]...)
			return err
		}
		if err := open(test.first); err != nil {
			t.Fatal(err)
		}
		if err := open(test.second); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s after %s: got %v, want %q", test.second, test.first, err, test.want)
		}
		bus.Close()
	}
}
