package line

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

var sevenBits = wire.Port{Baud: 9600, Format: wire.Format{DataBits: 7, Parity: wire.EvenParity, StopBits: 1}}

func TestAnEchoLacksTheBitsThatTheLineDoesNotCarry(t *testing.T) {
	var filter echoFilter
	filter.expect([]byte{0x80 | 'A'}, &sevenBits)
	if rest, fault := filter.drop([]byte("AB")); string(rest) != "B" || fault != "" {
		t.Errorf("got %q and the fault %q", rest, fault)
	}
}

func TestTheSameBytesMuchLaterAreNoEcho(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var filter echoFilter
		filter.expect([]byte("A"), &sevenBits)
		time.Sleep(time.Second)
		if rest, fault := filter.drop([]byte("A")); string(rest) != "A" || fault == "" {
			t.Errorf("got %q and the fault %q", rest, fault)
		}
	})
}

func TestNoEchoIsExpectedOfARefusedWrite(t *testing.T) {
	p := openProbe(t, loopback, Options{DropEcho: true, QueueLimit: 2}, nil)
	client := dial(t, p)
	p.await(Connected, 1)
	if _, err := p.Write([]byte("abc")); !errors.Is(err, ErrFull) {
		t.Fatalf("got %v, want ErrFull", err)
	}
	send(t, client, "abcdef")
	p.awaitData("abcdef")
}
