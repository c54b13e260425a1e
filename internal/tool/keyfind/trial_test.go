package keyfind

import (
	"errors"
	"io"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
)

// machine is the host's end of a trial.
type machine struct {
	*Trial
	t            *testing.T
	cable        *panel.Cable
	confirmation string
}

func newMachine(t *testing.T, model string, settings ...string) *machine {
	p, err := panel.New(panel.Options{Config: configure(t, model, settings...).Live()})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	m := &machine{Trial: NewTrial(p), t: t, cable: p.NewCable("cable")}
	m.cable.PlugIn()
	return m
}

func (m *machine) confirm() Ticket {
	m.t.Helper()
	var err error
	m.confirmation, err = m.Confirm()
	if err != nil {
		m.t.Fatal(err)
	}
	return *m.State(m.confirmation).Ticket
}

// exchange sends bytes as the host, and checks all that the host then receives.
func (m *machine) exchange(send, want string) {
	m.t.Helper()
	_, _ = io.WriteString(m.cable, send)
	_ = m.cable.SetReadDeadline(time.Now().Add(200 * time.Millisecond))
	if got, _ := io.ReadAll(m.cable); string(got) != want {
		m.t.Errorf("the machine got %q, want %q", got, want)
	}
}

func (m *machine) send(ticket Ticket, code Code, want error) {
	m.t.Helper()
	if err := m.Send(ticket, code); !errors.Is(err, want) {
		m.t.Errorf("sending %v: got %v, want %v", code, err, want)
	}
	synctest.Wait()
}

func TestOneTicketSendsOneCodeOnTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := newMachine(t, "qterm2")
		m.send(Ticket{}, "A", ErrUnconfirmed)
		m.exchange("IDLE", "")
		ticket := m.confirm()
		if m.State("").Ticket != nil || m.State("another page").Ticket != nil {
			t.Error("a page that has not confirmed gets a ticket")
		}
		m.send(ticket, "G", nil)
		m.send(ticket, "G", ErrRepeated)
		m.exchange("\x1bERUN", "G")
		s := m.State(m.confirmation)
		if s.Latest.Delivery != panel.Sent || s.Latest.Before[0][:4] != "IDLE" || s.Screen[0][:3] != "RUN" ||
			len(s.Tried) != 1 {
			t.Errorf("got %+v after %+v", s.Screen, s.Latest)
		}
		time.Sleep(panel.MaxKeyAge + time.Millisecond)
		m.send(*s.Ticket, "L", panel.ErrLate)
		m.exchange("", "")
	})
}

func TestConfirmationLapses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := newMachine(t, "qterm2")
		m.confirm()
		time.Sleep(ConfirmationTime - time.Second)
		ticket := *m.State(m.confirmation).Ticket
		time.Sleep(time.Second)
		m.send(ticket, "A", ErrUnconfirmed)
		m.exchange("", "")

		var reconnects atomic.Int32
		m.panel.Attach(panel.Sink(func() line.Status {
			return line.Status{Connected: true, Reconnects: int(reconnects.Load())}
		}))
		ticket = m.confirm()
		reconnects.Add(1)
		m.send(ticket, "A", ErrUnconfirmed)
	})
}

func TestCodeIsSentAsTheModeNeeds(t *testing.T) {
	for _, c := range []struct {
		model, mode, poll, idle string
		first, second           Code
		want                    [2]string
	}{
		{"qterm4", "mode=multidrop", "01\x1bq\r", "\r", "12", "A", [2]string{"12\r", "A\r"}},
		{"qtp-c2", "mode=master-slave", "\xff\x00\x80", "\xff", "1", "A", [2]string{"1", "A"}},
	} {
		synctest.Test(t, func(t *testing.T) {
			m := newMachine(t, c.model, c.mode)
			for i, code := range []Code{c.first, c.second} {
				m.send(m.confirm(), code, nil)
				m.send(m.confirm(), code, ErrBusy)
				m.exchange("", "")
				m.exchange(c.poll, c.want[i])
				if got := m.State("").Latest; got.Code != Code(c.want[i]) || got.Delivery != panel.Sent {
					t.Errorf("%s: got %+v", c.mode, got)
				}
			}
			m.send(m.confirm(), "Z", nil)
			time.Sleep(3 * time.Second)
			m.exchange(c.poll, c.idle)
			if s := m.State(""); s.Latest.Delivery != panel.Lost || len(s.Tried) != 2 {
				t.Errorf("%s, without a poll in time: got %+v, tried %q", c.mode, s.Latest, s.Tried)
			}
		})
	}
}

func TestCodeIsNotSentLateAfterXOFF(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := newMachine(t, "qterm2", qdata(t, "[xon/xoff] on"))
		m.exchange("\x13", "")
		m.send(m.confirm(), "G", nil)
		time.Sleep(3 * time.Second)
		m.exchange("\x11", "")
	})
}

func TestLikelyCandidatesComeFirst(t *testing.T) {
	groups := Candidates(configure(t, "qterm2"), []string{"*** TEMP 3.5 ***", "G=Go [m]enu (Y/N)", "or ENTER"})
	var all string
	for _, g := range groups {
		for _, c := range g.Codes {
			all += string(c.Code)
		}
	}
	if want := "GmYN\r1234567890ABCD"; len(all) != 128 || all[:len(want)] != want {
		t.Errorf("got %q", all)
	}
}
