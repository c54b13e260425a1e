package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/family/messages"
	"github.com/faceplate-hmi/faceplate/internal/runtime/backup"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
)

func newMessages() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "messages",
		Short: "Copy a QTP's stored messages to or from a text file",
		Example: `  faceplate messages pull qtp-c2 --line /dev/ttyUSB0 messages.csv
  faceplate messages push qtp-c2 --line /dev/ttyUSB0 messages.csv`,
	}
	cmd.AddCommand(newPush(), newPull())
	return cmd
}

func newPush() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "push MODEL --line LINE FILE",
		Short: "Store a file's messages in the panel",
		Long: `Push checks the whole file, writes the messages that differ from the panel's, and
reads each back. A line of the file is NUMBER,"TEXT", or just the text if the
lines are the messages from 0 on. Messages that the file omits are left alone.`,
		Example: "  faceplate messages push qtp-c2 --line /dev/ttyUSB0 --dry-run messages.csv",
		Args:    takes(2, 2),
	}
	flags := addHostFlags(cmd)
	dryRun := cmd.Flags().Bool("dry-run", false, "only list what would change")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		rom, err := flags.messageROM(cmd, args[0])
		if err != nil {
			return err
		}
		file, err := messages.Read(args[1], rom.Charset)
		if err != nil {
			cmd.PrintErrln(err) // it begins with FILE:LINE, for an editor to jump to
			return errReported
		}
		file.ROMIsAssumed = !rom.Given
		printNotes(cmd, file.Notes)
		return flags.drive(cmd, args[0], func(ctx context.Context, p host.Panel) error {
			return push(ctx, cmd, p, file, *dryRun)
		})
	}
	return cmd
}

// messageROM returns the ROM of a model that stores messages.
func (f hostFlags) messageROM(cmd *cobra.Command, model string) (messages.ROM, error) {
	config, err := f.settings.configure(cmd, model)
	if err != nil {
		return messages.ROM{}, err
	}
	rom, err := messages.ROMOf(config)
	if err != nil {
		return rom, usageError{err}
	}
	return rom, nil
}

func push(ctx context.Context, cmd *cobra.Command, panel host.Panel, file *messages.File, dryRun bool) error {
	p := panel.(*host.QTP)
	progress := console.NewProgress(cmd.ErrOrStderr())
	changes, err := file.Compare(ctx, p, func(done, all int) { progress.Show("comparing %d of %d", done, all) })
	progress.Clear()
	if err != nil {
		return err
	}
	out, outcome := cmd.OutOrStdout(), "written and verified"
	if dryRun {
		outcome = "to write"
	}
	for i, change := range changes {
		if !dryRun {
			if err := change.Write(ctx, p); err != nil {
				return fmt.Errorf("after %d of %d messages: %w; push again to write the rest", i, len(changes), err)
			}
		}
		fmt.Fprintf(out, "[%d/%d] %s\n", i+1, len(changes), change)
	}
	_, err = fmt.Fprintf(out, "%d %s, %d unchanged\n", len(changes), outcome, len(file.Messages)-len(changes))
	return err
}

func newPull() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "pull MODEL --line LINE FILE|-",
		Short: "Save the panel's messages in a file",
		Long: `Pull reads every message, the empty ones too, and writes them as CSV. A file of
that name which differs is kept as FILE.1.bak, or under the next free number.`,
		Example: "  faceplate messages pull qtp-c2 --line /dev/ttyUSB0 messages.csv",
		Args:    takes(2, 2),
	}
	flags := addHostFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		rom, err := flags.messageROM(cmd, args[0])
		if err != nil {
			return err
		}
		return flags.drive(cmd, args[0], func(ctx context.Context, p host.Panel) error {
			progress := console.NewProgress(cmd.ErrOrStderr())
			slots, err := messages.Pull(ctx, p.(*host.QTP), func(done, all int) {
				progress.Show("reading %d of %d", done, all)
			})
			progress.Clear()
			if err != nil {
				return err
			}
			if args[1] == stdio {
				_, err = io.WriteString(cmd.OutOrStdout(), messages.Format(slots, rom.Charset))
				return err
			}
			old, err := backup.WriteFile(args[1], []byte(messages.Format(slots, rom.Charset)))
			if old != "" {
				cmd.PrintErrln("the old file is kept as", old)
			}
			if err == nil {
				cmd.PrintErrf("%d messages are in %s\n", len(slots), args[1])
			}
			return err
		})
	}
	return cmd
}
