package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

func newSend() *cobra.Command {
	cmd := &cobra.Command{Use: "send MODEL --line LINE BYTES...", Short: "Send bytes to a panel and print its replies",
		Example: `  faceplate send kube --line COM3 '"Hello" CR'`, Args: takes(2, anyNumber)}
	flags := addHostFlags(cmd)
	quiet := cmd.Flags().Duration("wait-reply", time.Second, "end when the panel has been quiet for this `DURATION`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := flags.settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		chunks, err := wire.ParseNotation(strings.Join(args[1:], " "))
		if err != nil {
			return usagef(`%w; the shell removes quotes, so write text as '"Hello"'`, err)
		}
		emulated, err := device.New(config, device.Wiring{})
		if err != nil {
			return err
		}
		ctx, stop := untilStopped(cmd)
		defer stop()
		heard := make(chan struct{}, 1)
		o := *flags.options
		o.Host, o.Port = true, emulated.Port()
		o.Receive = func(c wire.Chunk) {
			fmt.Fprintln(cmd.OutOrStdout(), wire.Notation(c.Data))
			select {
			case heard <- struct{}{}:
			default:
			}
		}
		l, err := line.Open(flags.line.spec, o)
		if err != nil {
			return err
		}
		defer l.Close()
		cmd.PrintErrln("line:", l.Status().Address)
		for !l.Status().Connected {
			if err := ctx.Err(); err != nil {
				return err
			}
			time.Sleep(10 * time.Millisecond)
		}
		if err := l.Send(ctx, chunks...); err != nil {
			return err
		}
		for {
			select {
			case <-heard:
			case <-ctx.Done():
				return nil
			case <-time.After(*quiet):
				return nil
			}
		}
	}
	return cmd
}
