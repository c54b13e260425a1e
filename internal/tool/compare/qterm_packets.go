package compare

import (
	"bytes"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The labels that the emulation gives to a packet's frame.
const (
	labelAddress = "address"
	labelEnd     = "end of packet"
)

// longestDelay is above any response delay, and below the shortest time-out.
const longestDelay = 15 * time.Second

// qtermPackets is a QTERM in block or multidrop mode, where each packet has one
// response (IV 4.3, 4.4).
type qtermPackets struct {
	*qterm

	address []byte
	foreign bool // the last address was another unit's

	start   int64    // of the packet
	queries []*query // in it
	ended   bool
}

func newQTERMPackets(base *qterm) family {
	f := &qtermPackets{qterm: base}
	f.c.stream.stray = func(data []byte) {
		if !f.foreign && data[0] == wire.ACK {
			f.c.unasked(data, EEPROM) // which says whether packets are acknowledged
		}
	}
	return f
}

// fromHost moves the emulation's clock only to skip the response delay.
func (f *qtermPackets) fromHost(chunk wire.Chunk) {
	d := f.c.device
	for i := range chunk.Data {
		if d.Receive(wire.Chunk{Data: chunk.Data[i : i+1]}); !f.ended {
			continue
		}
		if deadline, ok := d.Deadline(); ok && deadline <= d.Now()+longestDelay {
			d.Advance(d.Now() + longestDelay)
		}
		f.start, f.queries, f.address, f.ended = f.c.received+int64(i)+1, nil, nil, false
	}
}

func (f *qtermPackets) fromPanel(data []byte) { f.c.stream.hear(data) }

func (f *qtermPackets) token(offset int64, t *wire.Token) {
	switch {
	case t.Kind == wire.Data && t.Label == labelEnd:
		f.ended = true
	case t.Kind == wire.Data && t.Label == labelAddress:
		if f.address = append(f.address, t.Raw...); len(f.address) == qtermcmd.AddressDigits {
			unit, _ := strconv.Atoi(string(f.address))
			foreign := unit != f.c.device.Setting(settingAddress).Int()
			if foreign && unit != qtermcmd.Broadcast {
				f.c.stream.yield()
			}
			f.foreign = foreign
		}
	case len(f.queries) == maxOpen:
	case t.Kind == wire.Known && t.Command == qtermcmd.QueryBuffer:
		q := newQuery(offset, t)
		q.keys, q.cause = true, always(Keys)
		f.queries = append(f.queries, q)
	default:
		if q := f.queryOf(offset, t); q != nil {
			if t.Command == qtermcmd.QueryCursor || t.Command == qtermcmd.QueryCharacter {
				q.cause = always(Keys) // they write on the screen, unseen
			}
			f.queries = append(f.queries, q)
		}
	}
}

func (f *qtermPackets) sent(response []byte) {
	if !f.ended || len(response) == 0 {
		return
	}
	queries, eop := f.queries, response[len(response)-1]
	q := &query{offset: f.start, name: "a packet", ours: response}
	if len(queries) > 0 {
		q.offset, q.name, q.hint = queries[0].offset, queries[0].name, queries[0].hint
		q.keys = len(queries) == 1 && queries[0].keys
	}
	if len(queries) > 1 {
		q.name += " and what follows it in the packet"
	}
	q.length = func(heard []byte, i int) int {
		switch {
		case i > 0 && heard[i-1] != eop:
			return 0
		case bytes.HasPrefix(heard[i:], response): // its data may hold an EOP
			return len(response)
		}
		return bytes.IndexByte(heard[i:], eop) + 1
	}
	q.cause = func(answer []byte) Cause {
		if bytes.Equal(answer, []byte{wire.NAK, eop}) {
			return Keys // it is in EDIT mode
		}
		for _, part := range queries {
			if part.cause != nil && part.cause(answer) != "" {
				return part.cause(answer)
			}
		}
		return ""
	}
	f.c.stream.ask(q)
}
