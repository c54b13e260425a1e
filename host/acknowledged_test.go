package host_test

import (
	"errors"
	"net"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/device/kube"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/wire"
)

// These models answer each command with "+" or "-". Their reports are "!" and two more bytes.
func init() {
	write := &wire.Command{Name: "write", Prefix: "W", Payload: wire.Until("text", wire.CR)}
	ping := &wire.Command{Name: "ping", Prefix: "P"}
	readReply := func(_, received []byte) (device.Reply, int) {
		switch {
		case received[0] == '+':
			return device.Accepted, 1
		case received[0] == '-':
			return device.Refused, 1
		case received[0] != '!':
			return device.Report, 1
		case len(received) < 3:
			return device.Report, 0
		}
		return device.Report, 3
	}
	for name, ping := range map[string]wire.Call{"answering": {}, "pinged": ping.With()} {
		m := *kube.Models()[0]
		m.Name, m.Title, m.Family = name, name, name
		m.Keys = func(device.Config) []device.Key {
			return []device.Key{{Name: "plus", Code: "!+d", ReleaseCode: "!+u"}}
		}
		m.Drive = func(c device.Config) device.Drive {
			return device.Drive{
				Table:     wire.NewTable(wire.Table{Commands: []*wire.Command{write}}),
				Charset:   kube.Models()[0].Drive(c).Charset,
				WriteAt:   func(_, _ int, text []byte) wire.Call { return write.WithPayload(append(text, wire.CR)) },
				ReadReply: readReply, Ping: ping, KeySequences: true, Burst: 100,
			}
		}
		catalog.Register(&m)
	}
}

// answerWith gives each command the next reply, after a pause, and then stays silent. It counts the commands.
func answerWith(panelEnd net.Conn, replies ...string) *int {
	commands := 0
	go func() {
		for buf := make([]byte, 100); ; {
			if _, err := panelEnd.Read(buf); err != nil {
				return
			}
			commands++
			if commands <= len(replies) {
				reply := replies[commands-1]
				time.AfterFunc(100*time.Millisecond, func() { _, _ = panelEnd.Write([]byte(reply)) })
			}
		}
	}()
	return &commands
}

func TestAnswersAreAwaitedAndToldFromKeys(t *testing.T) {
	for name, c := range map[string]struct {
		before         string
		replies        []string
		want           error
		commands, keys int
	}{
		"accepted":                  {"", []string{"+", "+"}, nil, 2, 0},
		"refused":                   {"", []string{"-", "+"}, host.ErrRefused, 1, 0},
		"silence":                   {"", nil, host.ErrNoAnswer, 1, 0},
		"a key is no answer":        {"", []string{"!+d"}, host.ErrNoAnswer, 1, 1},
		"keys, releases and noise":  {"+-", []string{"!+d!+u?+!+d", "!+u+"}, nil, 2, 2},
		"a key around the command":  {"!", []string{"+d+", "+"}, nil, 2, 1},
		"a stray start of a report": {"", []string{"!+", "+"}, nil, 2, 0},
	} {
		onPipe(t, "answering", func(t *testing.T, p host.Panel, panelEnd net.Conn) {
			commands := answerWith(panelEnd, c.replies...)
			_, _ = panelEnd.Write([]byte(c.before))
			synctest.Wait()
			err := p.Show(t.Context(), "one", "two")
			synctest.Wait()
			if !errors.Is(err, c.want) || *commands != c.commands || len(p.Keys()) != c.keys {
				t.Errorf("%s: got %v, %d commands and %d keys", name, err, *commands, len(p.Keys()))
			}
		})
	}
}

func TestAKeyIsAsOldAsTheLastAnsweredPing(t *testing.T) {
	onPipe(t, "pinged", func(t *testing.T, p host.Panel, panelEnd net.Conn) {
		answerWith(panelEnd, "+", "!+d+")
		keys := p.(host.KeyTimer).TimedKeys()
		age := func() time.Duration {
			key := <-keys
			return time.Since(key.Earliest).Truncate(time.Second)
		}
		ages := []time.Duration{age()}
		time.Sleep(10 * time.Second) // the line holds everything back
		_, _ = panelEnd.Write([]byte("!+d"))
		ages = append(ages, age())
		if !slices.Equal(ages, []time.Duration{0, 10 * time.Second}) {
			t.Errorf("the keys are %v old", ages)
		}
	})
}
