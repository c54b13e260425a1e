package line

import (
	"bytes"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/line/internal/rfc2217"
	"github.com/faceplate-hmi/faceplate/wire"
)

// foreignServer is a device server that obeys all commands of a read before its data, as
// ser2net does. Edit changes its answers. It writes down each byte with the port's parity.
func foreignServer(t *testing.T, edit *strings.Replacer) (address string, sent *await.Buffer) {
	t.Helper()
	server, sent := rfc2217.NewServer(wire.Port{}), &await.Buffer{}
	p := openProbe(t, loopback, Options{}, func(l *Line, in []byte) {
		var data []byte
		for len(in) > 0 {
			c, n := server.Next(in)
			data, in = append(data, c.Data...), in[n:]
		}
		for _, b := range data {
			_, _ = sent.Write([]byte{b, ':', byte(server.Port().Format.Parity), ' '})
		}
		answers := bytes.ReplaceAll(server.Output(), []byte("Faceplate"), []byte("other"))
		echo(l, []byte(edit.Replace(string(answers))))
	})
	return strings.Replace(p.Status().Address, "tcp", "rfc2217", 1), sent
}

func TestNinthBitThroughAForeignServer(t *testing.T) {
	call := []wire.Chunk{{Data: []byte("A"), Marked: true}, {Data: []byte("bc")}}
	o := Options{Host: true, Port: wire.Port{NinthBit: true}}
	address, sent := foreignServer(t, strings.NewReplacer())
	must(t, openProbe(t, address, o, nil).Send(t.Context(), append(call, call...)...))
	await.Equal(t, "the bytes", "A:m b:s c:s A:m b:s c:s ", sent.String)

	const hasMark, hasSpace = "\x2c\x67\x04", "\x2c\x67\x05"
	address, _ = foreignServer(t, strings.NewReplacer(hasMark, hasSpace))
	wantError(t, openProbe(t, address, o, nil).Send(t.Context(), call...), "does not take mark parity")
}

func TestUnreportedCTSIsLow(t *testing.T) {
	const modemState, lineState = "\x2c\x6b", "\x2c\x6a"
	address, _ := foreignServer(t, strings.NewReplacer(modemState, lineState))
	client := openProbe(t, address, Options{}, nil)
	must(t, client.Configure(wire.Port{Handshake: true}))
	if !client.Status().Far.NotReady {
		t.Error("CTS counts as high, and the server has not reported it")
	}
}
