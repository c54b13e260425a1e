package host_test

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
)

// fixture is a driver connected to an emulated panel with timing=real, on virtual time.
type fixture struct {
	host.Panel
	t        *testing.T
	emulated *faceplatetest.Panel
	config   device.Config
	sent     atomic.Int64
	// mayWarn is for a test that provokes warnings.
	mayWarn bool
}

type countingCable struct {
	*faceplatetest.Panel
	sent *atomic.Int64
}

func (c countingCable) Write(p []byte) (int, error) {
	c.sent.Add(int64(len(p)))
	return c.Panel.Write(p)
}

// withFixture runs test on a set-up such as "qterm4 mode=block", which must raise no warning.
func withFixture(t *testing.T, setUp string, test func(*fixture)) {
	t.Helper()
	t.Run(setUp, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			words := append(strings.Fields(setUp), "timing=real")
			s := &fixture{t: t, emulated: faceplatetest.New(t, words[0], words[1:]...)}
			var err error
			s.config, err = catalog.Configure(words[0], "", words[1:]...)
			s.ok(err)
			bus := host.NewBusOn(countingCable{s.emulated, &s.sent}, host.Options{})
			s.Panel, err = bus.Open(t.Context(), words[0], words[1:]...)
			s.ok(err)
			defer s.emulated.Close()
			defer s.Close()
			s.settle()
			test(s)
			s.settle()
			if !s.mayWarn {
				s.emulated.NoWarnings()
			}
		})
	})
}

func (s *fixture) ok(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *fixture) settle() device.Snapshot {
	time.Sleep(2 * time.Second)
	synctest.Wait()
	return s.emulated.Snapshot()
}

func (s *fixture) shows(rows ...string) {
	s.t.Helper()
	rows = append(slices.Clone(rows), "", "", "", "")
	got := s.settle()
	for i, row := range got.Rows {
		if strings.TrimRight(row, " ") != strings.TrimRight(rows[i], " ") {
			s.t.Fatalf("row %d is not %q:\n%v\n%v", i, rows[i], got, s.emulated.Warnings())
		}
	}
}

// keyWith returns the name of the first key that has one of the legends.
func (s *fixture) keyWith(legends ...string) string {
	s.t.Helper()
	for _, k := range s.config.Keys() {
		if slices.Contains(legends, strings.ToLower(k.Legend)) {
			return k.Name
		}
	}
	s.t.Fatalf("no key is %q in %v", legends, s.config.Keys())
	return ""
}

// receivedKeys returns the codes of the keys that have arrived.
func (s *fixture) receivedKeys() (codes string) {
	keys := s.Keys()
	for s.settle(); len(keys) > 0; {
		codes += string(rune((<-keys).Code))
	}
	return codes
}

var everyMode = []string{
	"kube strict=on", "kube strict=on emulation=cd5220", "qterm2",
	"qterm4", "qterm4 mode=block", "qterm4 mode=multidrop address=7",
	"qterm-p40", "qterm-p40 mode=block", "qterm-p40 mode=multidrop",
	"qtp-c2", "qtp-c4", "qtp-c4b", "qtp-c24", "qtp-f2", "qtp-f4", "qtp-f24",
	"qtp-c4 mode=master-slave", "qtp-f24 mode=master-slave address=0xFF",
	"apt1000g", "apt1000g interface=rs232-rts", "apt1000g interface=rs485", "apt1000g interface=rs422",
	"apt1000g display=scroll", "apt1000g echo=on", "apt1000g crlf=on",
}
