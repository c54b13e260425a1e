package qterm

import (
	"bytes"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// longestDelay is longer than any response delay, and shorter than any display timeout.
const longestDelay = 15 * time.Second

// packetTapRules are for block and multidrop mode, where each packet has one response
// (IV 4.3, 4.4).
type packetTapRules struct {
	*tapRules
	device *device.Device

	address []byte
	foreign bool // The last address was another unit's.

	start   int64         // The present packet began at this offset.
	queries []*hook.Query // These are the queries in that packet.
	ended   bool          // The packet's EOP has been read.
}

// FromHost gives the host's bytes to the emulation. It advances the emulation's clock only
// after a packet, to get the response without waiting for the response delay.
func (r *packetTapRules) FromHost(chunk wire.Chunk) {
	d := r.device
	for i := range chunk.Data {
		d.Receive(wire.Chunk{Data: chunk.Data[i : i+1]})
		if !r.ended {
			continue
		}
		if deadline, ok := d.Deadline(); ok && deadline <= d.Now()+longestDelay {
			d.Advance(d.Now() + longestDelay)
		}
		r.start, r.queries, r.address, r.ended = r.Offset()+int64(i)+1, nil, nil, false
	}
}

func (r *packetTapRules) FromPanel(data []byte) { r.Match(data) }

// Unmatched reports only an unexpected ACK from this unit. Its likely cause is the real
// EEPROM, which says whether packets are acknowledged.
func (r *packetTapRules) Unmatched(data []byte) {
	if !r.foreign && data[0] == wire.ACK {
		r.Unexpected(data, hook.EEPROM)
	}
}

func (r *packetTapRules) Token(t *wire.Token, q *hook.Query) {
	switch {
	case t.Kind == wire.Data && t.Label == labelEnd:
		r.ended = true
	case t.Kind == wire.Data && t.Label == labelAddress:
		r.addToAddress(t.Raw)
	case len(r.queries) == hook.MaxQueries:
	case t.Kind == wire.Known && t.Command == qtermcmd.QueryBuffer:
		q.HoldsKeys, q.Cause = true, hook.Keys.Always
		r.queries = append(r.queries, q)
	case r.describe(t, q):
		if t.Command == qtermcmd.QueryCursor || t.Command == qtermcmd.QueryCharacter {
			q.Cause = hook.Keys.Always // Keys change the screen without a byte on the line.
		}
		r.queries = append(r.queries, q)
	}
}

// addToAddress collects a packet's address. A packet for another unit ends this unit's turn to
// respond.
func (r *packetTapRules) addToAddress(digits []byte) {
	r.address = append(r.address, digits...)
	if len(r.address) != qtermcmd.AddressDigits {
		return
	}
	unit, _ := strconv.Atoi(string(r.address))
	foreign := unit != r.device.Setting(device.SettingAddress).Int()
	if foreign && unit != qtermcmd.Broadcast {
		r.EndTurn()
	}
	r.foreign = foreign
}

// Sent takes the emulation's response to a packet. All of the packet's queries are compared as
// one, since their answers share that response.
func (r *packetTapRules) Sent(response []byte) {
	if !r.ended || len(response) == 0 {
		return
	}
	queries, eop := r.queries, response[len(response)-1]
	q := &hook.Query{Offset: r.start, Name: "a packet", Expected: response}
	if len(queries) > 0 {
		q.Offset, q.Name, q.Hint = queries[0].Offset, queries[0].Name, queries[0].Hint
		q.HoldsKeys = len(queries) == 1 && queries[0].HoldsKeys
	}
	if len(queries) > 1 {
		q.Name += " and what follows it in the packet"
	}
	q.Length = func(data []byte, i int) int {
		switch {
		case i > 0 && data[i-1] != eop:
			return 0
		case bytes.HasPrefix(data[i:], response): // The response's data may itself hold an EOP.
			return len(response)
		}
		return bytes.IndexByte(data[i:], eop) + 1
	}
	q.Cause = func(answer []byte) hook.Cause {
		if bytes.Equal(answer, []byte{wire.NAK, eop}) {
			return hook.Keys // The real panel is in EDIT mode.
		}
		for _, part := range queries {
			if part.Cause != nil && part.Cause(answer) != "" {
				return part.Cause(answer)
			}
		}
		return ""
	}
	r.Expect(q)
}
