package cli

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/messages"
	"github.com/faceplate-hmi/faceplate/internal/textfile"
)

const maxMessageFile = 1 << 20

type messageWork func(ctx context.Context, cmd *cobra.Command, p *host.QTP, count int, path string, option bool) error

func newMessages() *cobra.Command {
	cmd := &cobra.Command{Use: "messages", Short: "Copy a QTP's stored messages to or from a text file",
		Example: "  faceplate messages pull MODEL --line COM3 messages.txt"}
	cmd.AddCommand(
		messageCommand("push", "Store a file's messages in the panel", "dry-run", "only list what would change", pushMessages),
		messageCommand("pull", "Save the panel's messages in a file", "force", "replace a file that differs", pullMessages),
	)
	return cmd
}

func messageCommand(name, short, flag, usage string, work messageWork) *cobra.Command {
	cmd := &cobra.Command{Use: name + " MODEL --line LINE FILE", Short: short, Args: takes(2, 2),
		Example: "  faceplate messages " + name + " MODEL --line COM3 messages.txt"}
	flags, option := addHostFlags(cmd), cmd.Flags().Bool(flag, false, usage)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return flags.drive(cmd, args[0], func(ctx context.Context, p host.Panel) error {
			qtp, ok := p.(*host.QTP)
			if !ok {
				return usagef("a %s stores no messages: only a QTP does", args[0])
			}
			count, err := qtp.Messages(ctx)
			if err != nil {
				return err
			}
			return work(ctx, cmd, qtp, count, args[1], *option)
		})
	}
	return cmd
}

func pushMessages(ctx context.Context, cmd *cobra.Command, p *host.QTP, count int, path string, dryRun bool) error {
	text, err := textfile.Read(path, maxMessageFile)
	if err != nil {
		return err
	}
	slots, err := messages.Parse(path, textfile.FromCodePage(text), count)
	if err != nil {
		cmd.PrintErrln(err)
		return errReported
	}
	differing := 0
	for _, n := range slices.Sorted(maps.Keys(slots)) {
		held, err := p.ReadMessage(ctx, n)
		if err != nil {
			return err
		}
		if bytes.Equal(held, slots[n]) {
			continue
		}
		differing++
		cmd.PrintErr(messages.Format(n, slots[n]))
		if dryRun {
			continue
		}
		if err := p.StoreMessage(ctx, n, slots[n]); err != nil {
			return err
		}
		if held, err = p.ReadMessage(ctx, n); err != nil {
			return err
		}
		if !bytes.Equal(held, slots[n]) {
			return fmt.Errorf("message %d reads back as %q", n, held)
		}
	}
	cmd.PrintErrf("%d of %d messages differed\n", differing, len(slots))
	return nil
}

func pullMessages(ctx context.Context, cmd *cobra.Command, p *host.QTP, count int, path string, force bool) error {
	var text []byte
	for n := range count {
		codes, err := p.ReadMessage(ctx, n)
		if err != nil {
			return err
		}
		text = append(text, messages.Format(n, codes)...)
	}
	if path == "-" {
		_, err := cmd.OutOrStdout().Write(text)
		return err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	if old, err := os.ReadFile(path); !force && !os.IsNotExist(err) && (err != nil || len(old) > 0 && !bytes.Equal(old, text)) {
		return fmt.Errorf("%s exists and differs: --force replaces it", path)
	}
	temp := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	defer os.Remove(temp)
	if err := os.WriteFile(temp, text, 0o666); err != nil {
		return err
	}
	return os.Rename(temp, path)
}
