package cli

import (
	"context"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/tool/send"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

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
	quiet := cmd.Flags().Duration("wait-reply", 500*time.Millisecond,
		"end when the panel has been silent for this long")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := flags.settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		port := config.Port()
		chunks, size, err := send.Parse(args[1:], port)
		if err != nil {
			return usageError{err}
		}
		if port.NinthBit && !slices.ContainsFunc(chunks, func(c wire.Chunk) bool { return c.Marked }) {
			cmd.PrintErrf("warning: send adds no address, and a panel in master-slave mode "+
				"ignores bytes without one: begin with @%s\n", config.Get(device.SettingAddress))
		}
		c := send.Conversation{Line: flags.line.spec, Options: *flags.options, Quiet: *quiet}
		c.Options.Port = port
		c.FirstTimeout = *quiet + time.Duration(size)*port.CharTime() + config.Drive().AnswerDelay
		return converse(cmd, c, func(ctx context.Context, l *line.Line) error { return l.Send(ctx, chunks...) })
	}
	return cmd
}

// converse sends on a line to a real panel, and prints the replies.
func converse(cmd *cobra.Command, c send.Conversation, write func(context.Context, *line.Line) error) error {
	ctx, stop := untilStopped(cmd)
	defer stop()
	c.Out = cmd.OutOrStdout()
	c.Notify = func(text string) { printLineEvent(cmd, text) }
	c.AwaitPeer = func(address string, wait func() error) error { return awaitPeer(cmd, address, wait) }
	return interrupted(c.Run(ctx, write))
}
