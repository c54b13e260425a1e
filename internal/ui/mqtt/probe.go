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

// findHolder returns the other running process that uses this station's name, or nil. It
// uses a short connection with no will and another client ID, so as not to disturb that
// process.
func (c *Client) findHolder(ctx context.Context) (*sender, error) {
	conn, err := c.dial(ctx)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	_ = conn.SetDeadline(time.Now().Add(connectTimeout)) // if this fails, so does the first read
	p := &probe{Client: c, conn: conn}
	defer p.send(&packets.Disconnect{Properties: &packets.Properties{}})
	err = p.connect()
	if err == nil {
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
	conn      *packetConn
	candidate *sender // is online according to the broker, but may have died since
	holder    *sender // has sent a ticket, so it is running
}

// send ignores errors, since the next read fails too.
func (p *probe) send(packet packets.Packet) { _, _ = packet.WriteTo(p.conn) }

func (p *probe) connect() error {
	p.send(&packets.Connect{
		ProtocolName: "MQTT", ProtocolVersion: protocolVersion, CleanStart: true,
		ClientID: p.of(p.instance), KeepAlive: uint16(connectTimeout / time.Second),
		UsernameFlag: p.username != "", Username: p.username,
		PasswordFlag: p.settings.Password != "", Password: []byte(p.settings.Password),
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

// listen waits for a ticket if the broker has another process as online. The retained
// "online" of the first subscription arrives before the acknowledgement of the second.
func (p *probe) listen() error {
	for i, leaf := range []string{leafOnline, leafTicket} {
		p.send(&packets.Subscribe{
			PacketID: uint16(i + 1), Properties: &packets.Properties{},
			Subscriptions: []packets.SubOptions{{Topic: p.of(leaf)}},
		})
		for kind := byte(0); kind != packets.SUBACK; {
			var err error
			kind, err = p.read()
			if err != nil {
				return err
			}
		}
	}
	if p.candidate != nil {
		_ = p.conn.SetReadDeadline(time.Now().Add(p.candidate.liveTimeout()))
	}
	for p.candidate != nil && p.holder == nil {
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
		p.record(paho.PublishFromPacketPublish(content))
	}
	return packet.Type, nil
}

// record updates candidate and holder from an "online" message or a ticket.
func (p *probe) record(m *paho.Publish) {
	from := senderOf(m)
	switch {
	case from.instance == p.instance || len(m.Payload) == 0:
	case m.Topic == p.of(leafOnline) && string(m.Payload) == online:
		p.candidate = &from
	case m.Topic == p.of(leafOnline):
		p.candidate, p.holder = nil, nil
	case !m.Retain:
		p.holder = &from
	}
}
