// Package send writes raw bytes to a real panel and prints its replies. It is the work
// behind "faceplate send" and "faceplate replay --line". Unlike package host, it adds
// nothing to the bytes and does not interpret the replies.
package send

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// replyGap is the silence after which further bytes are printed as another reply.
const replyGap = 100 * time.Millisecond

// Parse reads arguments in byte notation, and counts the bytes. It refuses a byte that port cannot carry.
func Parse(args []string, port wire.Port) (chunks []wire.Chunk, size int, err error) {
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
		size += len(c.Data)
		if c.Marked && !port.NinthBit {
			return nil, 0, fmt.Errorf("%s has its ninth bit set, which only a line in master-slave mode carries", c)
		}
	}
	return chunks, size, nil
}

// Conversation is a line to a real panel, and where to report what happens on it.
type Conversation struct {
	Line    string
	Options line.Options
	// FirstTimeout is how long the panel may take to begin its answer once all is sent.
	// Quiet is the silence after a reply that ends the conversation.
	FirstTimeout, Quiet time.Duration
	// Out gets each reply as a line of byte notation.
	Out io.Writer
	// Notify gets the text of each event on the line.
	Notify func(text string)
	// AwaitPeer must call wait, which blocks until the panel is connected. It can tell the user meanwhile.
	AwaitPeer func(address string, wait func() error) error
}

// Run opens the line, calls send, and prints the replies until the panel is silent.
// Once the panel is connected, the end of ctx is no error.
func (c Conversation) Run(ctx context.Context, send func(context.Context, *line.Line) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	replies := make(chan []byte)
	c.Options.Receive = func(chunk wire.Chunk) {
		select {
		case replies <- slices.Clone(chunk.Data):
		case <-ctx.Done():
		}
	}
	l, err := c.open(ctx)
	if err != nil {
		return err
	}
	defer l.Close()
	defer stop() // This runs first, because Close waits for Receive to return.

	sent := make(chan error, 1)
	go func() { sent <- send(ctx, l) }()
	err = c.printReplies(ctx, replies, sent)
	if ctx.Err() == nil {
		return err
	}
	return nil
}

// open opens the line and waits until the panel is connected.
func (c Conversation) open(ctx context.Context) (*line.Line, error) {
	connected := make(chan struct{}, 1)
	c.Options.Host = true
	c.Options.Notify = func(e line.Event) {
		c.Notify(e.Text)
		if e.Kind == line.Connected && len(connected) == 0 {
			connected <- struct{}{}
		}
	}
	l, err := line.Open(c.Line, c.Options)
	if err != nil || l.Status().Connected {
		return l, err
	}
	return l, c.AwaitPeer(l.Status().Address, func() error {
		select {
		case <-connected:
			time.Sleep(replyGap) // A peer discards what arrives while it opens its port.
			return nil
		case <-ctx.Done():
			_ = l.Close()
			return ctx.Err()
		}
	})
}

// printReplies returns when sending has failed, or when it is done and the panel has fallen silent.
func (c Conversation) printReplies(ctx context.Context, replies <-chan []byte, sent <-chan error) error {
	const longestLine = 256
	var reply []byte
	flush := func() {
		if len(reply) > 0 {
			fmt.Fprintln(c.Out, wire.Notation(reply))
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
			sent, deadline = nil, time.Now().Add(c.FirstTimeout)
		case data := <-replies:
			reply = append(reply, data...)
			if len(reply) >= longestLine {
				flush()
			}
			deadline = time.Now().Add(max(c.Quiet, time.Until(deadline)))
		case <-gap:
			flush()
		case <-end:
			return nil
		case <-ctx.Done():
			return nil
		}
	}
}
