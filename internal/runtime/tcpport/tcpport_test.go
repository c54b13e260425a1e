package tcpport

import (
	"net"
	"os"
	"syscall"
	"testing"
)

func TestABusyPortIsRecognised(t *testing.T) {
	first, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer first.Close()
	if _, err := net.Listen("tcp", first.Addr().String()); !Busy(err) || Reserved(err) {
		t.Errorf("%v was not taken for a busy port", err)
	}
	fromWindows := func(number syscall.Errno) error { return &net.OpError{Err: os.NewSyscallError("bind", number)} }
	if !Busy(fromWindows(10048)) || Busy(fromWindows(10049)) || !Reserved(fromWindows(10013)) {
		t.Error("Windows's error numbers are misread")
	}
}
