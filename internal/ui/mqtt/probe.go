package mqtt

import (
	"cmp"
	"context"
	"errors"
	"os"
	"time"

	"github.com/eclipse/paho.golang/packets"
	"github.com/eclipse/paho.golang/paho"
)

var errProbeRefused = errors.New("the broker refused to say who uses the station's name")

// findHolder returns the other process that is alive under this station's name,
// or nil. It asks on a short connection with no will and another client ID.
func (c *Client) findHolder(ctx context.Context) (*sender, error) {
	conn, err := c.dial(ctx)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	_ = conn.SetDeadline(time.Now().Add(connectTimeout)) // a dead socket fails at its first use
	p := &probe{Client: c, conn: conn}
	defer p.send(&packets.Disconnect{Properties: &packets.Properties{}})
	if err = p.connect(); err == nil {
		err = p.listen()
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded) || ctx.Err() != nil:
		return nil, cmp.Or(ctx.Err(), err)
	case err != nil:
		return nil, errProbeRefused
	case p.holder != nil:
		notice := []byte(c.self().address)
		p.send(&packets.Publish{Topic: c.of(leafClash), Payload: notice, Properties: &packets.Properties{}})
	}
	return p.holder, nil
}

// probe is the connection of [Client.findHolder].
type probe struct {
	*Client
	conn    *packetConn
	suspect *sender // the broker has it as online, but it may have died since
	holder  *sender // it has shown that it is alive
}

// send leaves a failure to the next read.
func (p *probe) send(packet packets.Packet) { _, _ = packet.WriteTo(p.conn) }

func (p *probe) connect() error {
	p.send(&packets.Connect{
		ProtocolName: "MQTT", ProtocolVersion: protocolVersion, CleanStart: true,
		ClientID: p.of(p.instance), KeepAlive: uint16(connectTimeout / time.Second),
		UsernameFlag: p.username != "", Username: p.username,
		PasswordFlag: p.password != "", Password: []byte(p.password),
		Properties: &packets.Properties{MaximumPacketSize: new(uint32(maxPacket))},
	})
	answer, err := packets.ReadPacket(p.conn)
	if err != nil {
		return err
	}
	if ack, ok := answer.Content.(*packets.Connack); !ok || ack.ReasonCode != packets.ConnackSuccess {
		return errProbeRefused
	}
	return nil
}

// listen waits for a ticket only if the broker has somebody else as online. The
// retained message of the first subscription comes before the answer to the second.
func (p *probe) listen() error {
	for i, leaf := range []string{leafOnline, leafTicket} {
		p.send(&packets.Subscribe{
			PacketID: uint16(i + 1), Properties: &packets.Properties{},
			Subscriptions: []packets.SubOptions{{Topic: p.of(leaf)}},
		})
		for kind := byte(0); kind != packets.SUBACK; {
			var err error
			if kind, err = p.read(); err != nil {
				return err
			}
		}
	}
	if p.suspect != nil {
		_ = p.conn.SetReadDeadline(time.Now().Add(p.suspect.silence()))
	}
	for p.suspect != nil && p.holder == nil {
		_, err := p.read()
		if errors.Is(err, os.ErrDeadlineExceeded) {
			break
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *probe) read() (kind byte, err error) {
	packet, err := packets.ReadPacket(p.conn)
	if err != nil {
		return 0, err
	}
	switch content := packet.Content.(type) {
	case *packets.Disconnect:
		return 0, errProbeRefused
	case *packets.Publish:
		p.note(paho.PublishFromPacketPublish(content))
	}
	return packet.Type, nil
}

func (p *probe) note(m *paho.Publish) {
	from := senderOf(m)
	switch {
	case from.instance == p.instance || len(m.Payload) == 0:
	case m.Topic == p.of(leafOnline) && string(m.Payload) == online:
		p.suspect = &from
	case m.Topic == p.of(leafOnline):
		p.suspect, p.holder = nil, nil
	case !m.Retain:
		p.holder = &from
	}
}
