package rfc2217

import (
	"fmt"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

func FuzzRFC2217Server(f *testing.F) {
	fuzzEnd(f, func(port wire.Port) (end, *telnet, func() string) {
		s := NewServer(port)
		return s, &s.telnet, func() string { return fmt.Sprint(s.Port(), s.Port().CharTime(), s.CTS(), s.ObeysXOFF()) }
	})
}

func FuzzRFC2217Client(f *testing.F) {
	fuzzEnd(f, func(port wire.Port) (end, *telnet, func() string) {
		c := NewClient(port)
		return c, &c.telnet, func() string { return fmt.Sprint(c.CTS(), c.Waiting(), c.Problems()) }
	})
}

// fuzzEnd checks that an end does the same however its input is split, keeps and
// says a bounded amount, and takes escaped data as it was.
func fuzzEnd(f *testing.F, start func(wire.Port) (e end, t *telnet, state func() string)) {
	ports := []wire.Port{plain, ninthBit, checked}
	for i, port := range ports {
		client, server := NewClient(port), NewServer(port)
		var asked, answered string
		for range 3 {
			question := string(client.Output())
			_, answer := feed(server, question)
			asked, answered = asked+question, answered+answer
			_, more := feed(client, answer)
			client.out = []byte(more)
		}
		data := string(EscapeMarked(nil, []byte{0x80, iac})) + "a\xff\xffb" +
			sub("\x08", "\x09", "\x00", "\x0c\x03", "\x6b\x00")
		f.Add(uint8(i), asked+data)
		f.Add(uint8(i), answered+data)
	}
	f.Fuzz(func(t *testing.T, kind uint8, in string) {
		port := ports[int(kind)%len(ports)]
		whole, kept, wholeState := start(port)
		data, out := feed(whole, in)
		split, _, splitState := start(port)
		splitData, splitOut := "", string(split.Output())
		for i := range len(in) {
			d, o := feed(split, in[i:i+1])
			splitData, splitOut = splitData+d, splitOut+o
		}
		equal(t, "data", splitData, data)
		equal(t, "output", splitOut, out)
		equal(t, "state", splitState(), wholeState())
		equal(t, "a bounded subnegotiation", len(kept.sub) <= maxSubnegotiation+1, true)
		equal(t, "output in proportion", len(out) <= 128+16*len(in), true) // the greeting, and the answers

		fresh, _, _ := start(plain)
		data, _ = feed(fresh, string(Escape(nil, []byte(in))))
		equal(t, "escaped data", data, in)
	})
}
