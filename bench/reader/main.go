//go:build linux

// Reader is the plainest Go program that serves hosts: it reads each line in a goroutine of
// its own, and only counts the bytes.
//
//	reader tcp|pty COUNT
//
// It prints the address or path of each line, and the number of bytes once its input ends.
package main

import (
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"strconv"
	"sync/atomic"

	"golang.org/x/sys/unix"
)

var received atomic.Int64

func main() {
	open := map[string]func() string{"tcp": openTCP, "pty": openPTY}[os.Args[1]]
	for range must(strconv.Atoi(os.Args[2])) {
		fmt.Println(open())
	}
	must(io.ReadAll(os.Stdin))
	fmt.Println(received.Load())
}

func openTCP() string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	go func() { count(must(listener.Accept())) }()
	return "tcp://" + listener.Addr().String()
}

func openPTY() string {
	fd := must(unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0))
	check(unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	check(unix.IoctlSetTermios(fd, unix.TCSETS, &unix.Termios{Cflag: unix.B9600 | unix.CS8 | unix.CREAD}))
	path := fmt.Sprint("/dev/pts/", must(unix.IoctlGetInt(fd, unix.TIOCGPTN)))
	go count(os.NewFile(uintptr(fd), path))
	return path
}

func count(line io.Reader) {
	buffer := make([]byte, 4096)
	for {
		n, err := line.Read(buffer)
		if err != nil {
			return
		}
		received.Add(int64(n))
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
