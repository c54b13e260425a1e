package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// replyGap is the silence after which further bytes are printed as another reply.
const replyGap = 100 * time.Millisecond

func newSend() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "send MODEL --line LINE BYTES...",
		Short: "Send bytes to a real panel, and print its replies",
		Long: `Send writes bytes as they are, and prints what comes back until the line is quiet.
BYTES are "text", names such as ESC or CR, numbers such as 27 or 0x1B, and @0x80
for a byte with its ninth bit set. The shell removes one pair of quotes.`,
		Example: `  faceplate send qterm2 --line /dev/ttyUSB0 'ESC "E" "Hello" ESC "N"'
  faceplate send qtp-c2 --line COM3 --set mode=master-slave @0x80 BEL`,
		Args: takes(2, anyNumber),
	}
	flags := addHostFlags(cmd)
	quiet := cmd.Flags().Duration("wait-reply", 500*time.Millisecond, "end when the panel has been silent for this long")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := flags.settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		port := config.Port()
		chunks, size, err := parseBytes(args[1:], port)
		if err != nil {
			return usageError{err}
		}
		if port.NinthBit && !slices.ContainsFunc(chunks, func(c wire.Chunk) bool { return c.Marked }) {
			cmd.PrintErrf("warning: send adds no address, and a panel in master-slave mode ignores bytes without one: begin with @%s\n", config.Get("address"))
		}
		answerTime := *quiet + time.Duration(size)*port.CharTime() + config.Get("frame-timeout").Duration()
		o := *flags.options
		o.Port = port
		return converse(cmd, flags.line.spec, o, answerTime, *quiet, func(ctx context.Context, l *line.Line) error { return l.Send(ctx, chunks...) })
	}
	return cmd
}

func parseBytes(args []string, port wire.Port) (chunks []wire.Chunk, size int, err error) {
	for _, arg := range args {
		parsed, err := wire.ParseNotation(arg)
		switch {
		case err != nil && !strings.Contains(arg, `"`):
			return nil, 0, fmt.Errorf(`%w; if it is text, keep its quotes from the shell: '%.40q'`, err, arg)
		case err != nil:
			return nil, 0, fmt.Errorf("%.40q: %w", arg, err)
		}
		chunks = append(chunks, parsed...)
	}
	for _, c := range chunks {
		if size += len(c.Data); c.Marked && !port.NinthBit {
			return nil, 0, fmt.Errorf("%s has its ninth bit set, which only a line in master-slave mode carries", c)
		}
	}
	return chunks, size, nil
}

// converse runs send on a line to a panel, and prints the replies.
func converse(cmd *cobra.Command, spec string, o line.Options, answerTime, quiet time.Duration, send func(context.Context, *line.Line) error) error {
	ctx, stop := untilStopped(cmd)
	defer stop()
	replies := make(chan []byte)
	o.Receive = func(c wire.Chunk) {
		select {
		case replies <- slices.Clone(c.Data):
		case <-ctx.Done():
		}
	}
	l, err := openAsHost(ctx, cmd, spec, o)
	if err != nil {
		return interrupted(err)
	}
	defer l.Close()
	defer stop() // first, since Close waits for the reader

	sent := make(chan error, 1)
	go func() { sent <- send(ctx, l) }()
	if err := printReplies(ctx, cmd.OutOrStdout(), replies, sent, answerTime, quiet); ctx.Err() == nil {
		return err
	}
	return nil
}

// openAsHost opens a line to a panel, and waits until that is there.
func openAsHost(ctx context.Context, cmd *cobra.Command, spec string, o line.Options) (*line.Line, error) {
	arrived := make(chan struct{}, 1)
	o.Host = true
	o.Notify = func(e line.Event) {
		if tellOfLine(cmd, e.Text); e.Kind == line.Connected && len(arrived) == 0 {
			arrived <- struct{}{}
		}
	}
	l, err := line.Open(spec, o)
	if err != nil || l.Status().Connected {
		return l, err
	}
	return l, awaitPeer(cmd, l.Status().Address, func() error {
		select {
		case <-arrived:
			time.Sleep(replyGap) // a peer discards what arrives while it opens its port
			return nil
		case <-ctx.Done():
			_ = l.Close()
			return ctx.Err()
		}
	})
}

// printReplies ends once all is sent and the panel has then been silent: at first
// for answerTime, and after a reply for quiet.
func printReplies(ctx context.Context, out io.Writer, replies <-chan []byte, sent <-chan error, answerTime, quiet time.Duration) error {
	const longestLine = 256
	var reply []byte
	flush := func() {
		if len(reply) > 0 {
			fmt.Fprintln(out, wire.Notation(reply))
			reply = nil
		}
	}
	defer flush()
	var deadline time.Time
	for {
		var gap, end <-chan time.Time
		if len(reply) > 0 {
			gap = time.After(replyGap)
		}
		if sent == nil {
			end = time.After(time.Until(deadline))
		}
		select {
		case err := <-sent:
			if err != nil {
				return err
			}
			sent, deadline = nil, time.Now().Add(answerTime)
		case data := <-replies:
			if reply = append(reply, data...); len(reply) >= longestLine {
				flush()
			}
			deadline = time.Now().Add(max(quiet, time.Until(deadline)))
		case <-gap:
			flush()
		case <-end:
			return nil
		case <-ctx.Done():
			return nil
		}
	}
}
