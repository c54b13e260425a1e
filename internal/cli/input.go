package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/console"
	"github.com/faceplate-hmi/faceplate/internal/warnlog"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	standardInput = "-"
	readSize      = 64 << 10
	// pauseDelay is how long a pipe is silent before what is held back is printed.
	pauseDelay = 200 * time.Millisecond
)

// openInput opens the file that args names, or else standard input.
func openInput(cmd *cobra.Command, args []string) (*os.File, error) {
	if len(args) == 0 || args[0] == standardInput {
		if console.IsTerminal(os.Stdin) {
			cmd.PrintErrln("reading from the terminal; name a file, or end the input with Ctrl-D")
		}
		return os.Stdin, nil
	}
	if info, err := os.Stat(args[0]); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder, not a file", args[0])
	}
	return os.Open(args[0])
}

// newWarningLog summarises warnings on standard error.
func newWarningLog(cmd *cobra.Command) *warnlog.Log {
	return warnlog.New(func(text string) { cmd.PrintErrln("warning: " + console.Printable(text)) })
}

// play gives a device all that in holds, as bytes from its host.
func play(in io.Reader, d *device.Device, log *warnlog.Log) error {
	buf := make([]byte, readSize)
	var marks wire.Unmarker
	for {
		n, err := in.Read(buf)
		for rest := buf[:n]; len(rest) > 0; {
			c, taken := wire.Chunk{Data: rest}, len(rest)
			if d.Port().NinthBit {
				c, taken = marks.Next(rest)
			}
			log.Saw(c.Data)
			d.Receive(c)
			rest = rest[taken:]
		}
		d.Deliver()
		if errors.Is(err, io.EOF) {
			d.EndInput()
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// pausingReader calls paused when a read has to wait, never beside its caller.
type pausingReader struct {
	io.Reader
	paused func()
}

func (r pausingReader) Read(p []byte) (int, error) {
	done := make(chan struct{})
	timer := time.AfterFunc(pauseDelay, func() {
		r.paused()
		close(done)
	})
	n, err := r.Reader.Read(p)
	if !timer.Stop() {
		<-done
	}
	return n, err
}
