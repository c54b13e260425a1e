package mqtt

import (
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/eclipse/paho.golang/packets"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// testPanel is a real panel, and the keys that were pressed on it.
type testPanel struct {
	view.Panel
	pressed await.Buffer
}

func newPanel(t testing.TB, name, model string) *testPanel {
	t.Helper()
	config, err := catalog.Configure(model, "")
	must(t, err)
	running, err := panel.New(panel.Options{Name: name, Config: config})
	must(t, err)
	t.Cleanup(running.Close)
	p := &testPanel{Panel: view.Of(running, view.Options{})}
	running.Observe(func(e panel.Event) {
		if e.Kind == panel.KeyMoved && e.On {
			_, _ = p.pressed.Write([]byte(e.Keys[0] + " "))
		}
	})
	return p
}

func (p *testPanel) show(text string) { _ = p.Send([]wire.Chunk{{Data: []byte(text)}}) }

// fakeBroker agrees to everything, and remembers the last payload of each topic.
type fakeBroker struct {
	net.Listener
	mu        sync.Mutex
	conn      net.Conn
	topics    map[string]string
	frozen    bool    // it has stopped reading
	onlyID    string  // the one client ID that it admits, or ""
	maxPacket *uint32 // its Maximum Packet Size, or nil
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { listener.Close() })
	return listener
}

func newBroker(t *testing.T) *fakeBroker {
	t.Helper()
	b := &fakeBroker{Listener: listen(t)}
	go func() {
		for {
			conn, err := b.Accept()
			if err != nil {
				return
			}
			b.mu.Lock()
			b.conn, b.topics = conn, map[string]string{}
			b.mu.Unlock()
			for p, err := packets.ReadPacket(conn); err == nil && b.answer(p); {
				p, err = packets.ReadPacket(conn)
			}
		}
	}()
	return b
}

func (b *fakeBroker) answer(p *packets.ControlPacket) (goOn bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.frozen {
		return false
	}
	switch m := p.Content.(type) {
	case *packets.Connect:
		if b.onlyID != "" && m.ClientID != b.onlyID {
			b.conn.Close()
		}
		_, _ = (&packets.Connack{Properties: &packets.Properties{MaximumPacketSize: b.maxPacket}}).WriteTo(b.conn)
	case *packets.Pingreq:
		_, _ = packets.NewControlPacket(packets.PINGRESP).WriteTo(b.conn)
	case *packets.Subscribe:
		ack := &packets.Suback{PacketID: m.PacketID, Reasons: []byte{0}, Properties: &packets.Properties{}}
		_, _ = ack.WriteTo(b.conn)
	case *packets.Publish:
		b.topics[m.Topic] = string(m.Payload)
		if m.QoS == 1 {
			_, _ = (&packets.Puback{PacketID: m.PacketID, Properties: &packets.Properties{}}).WriteTo(b.conn)
		}
	}
	return true
}

func (b *fakeBroker) with(do func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	do()
}

func (b *fakeBroker) deliver(topic, payload string, retain bool) {
	b.with(func() {
		m := &packets.Publish{Topic: topic, Payload: []byte(payload), Retain: retain, Properties: &packets.Properties{}}
		_, _ = m.WriteTo(b.conn)
	})
}

// await returns a topic's payload once it holds text.
func (b *fakeBroker) await(t *testing.T, topic, text string) (payload string) {
	t.Helper()
	await.That(t, text+" on "+topic, func() (found bool) {
		b.with(func() { payload, found = b.topics[topic] })
		return found && strings.Contains(payload, text)
	})
	return payload
}

// start runs the station "hall", at which only the panel "open" takes keys.
func start(t *testing.T, broker net.Listener, panels ...view.Panel) (*Client, *await.Buffer) {
	t.Helper()
	config := netconfig.MQTT{Broker: "mqtt://" + broker.Addr().String(), Station: "hall", Interval: "10ms"}
	log := &await.Buffer{}
	c := Start(config, panels, func(name string) bool { return name == "open" }, &view.Directory{}, console.NewLog(log))
	t.Cleanup(func() { c.Close() })
	return c, log
}
