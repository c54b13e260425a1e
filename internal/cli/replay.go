package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/replay"
	"github.com/faceplate-hmi/faceplate/internal/tool/send"
	"github.com/faceplate-hmi/faceplate/line"
)

// replayFlags say what to do with a recording.
type replayFlags struct {
	speed        replay.Speed
	paused, stay bool
	views        *viewFlags

	script    string
	overwrite bool

	line        *lineFlag
	lineOptions *line.Options
	quiet       time.Duration
}

func newReplay() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay FILE",
		Short: "Play a recording, send it to a panel, or turn it into a test",
		Long: `Replay plays what --record has written, in the terminal and in the browser, where
it can be paused and stepped through. With --line it sends the host's side to a
panel instead, and with --script it writes a script for 'faceplate test'.`,
		Example: `  faceplate replay shift.jsonl --speed 10
  faceplate replay shift.jsonl --tui --paused
  faceplate replay shift.jsonl --line /dev/ttyUSB0
  faceplate replay shift.jsonl --script shift.panel`,
		Args: takes(1, 1),
	}
	f := &replayFlags{
		speed: 1, views: addView(cmd),
		line:        addLine(cmd, "line", "", "send the host's side to the panel on this `LINE`"),
		lineOptions: addLineOptions(cmd),
	}
	flags := cmd.Flags()
	flags.Var(&f.speed, "speed", "play `N` times as fast, from 0.1 up, or max")
	flags.BoolVar(&f.paused, "paused", false, "begin paused, and stay at the end")
	flags.BoolVar(&f.stay, "stay", false,
		"stay at the end until Ctrl-C, as it does on a terminal while the page is served")
	flags.StringVar(&f.script, "script", "", "write a script to a new `FILE`, or - for standard output")
	flags.BoolVar(&f.overwrite, "overwrite", false, "let --script replace a file that exists")
	flags.DurationVar(&f.quiet, "wait-reply", 500*time.Millisecond,
		"with --line, end when the panel has been silent for this long")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkReplayFlags(cmd); err != nil {
			return err
		}
		file, done, err := openRecording(cmd, args)
		if err != nil {
			return err
		}
		defer done()
		switch {
		case flags.Changed("script"):
			return f.writeScript(cmd, file, args[0])
		case flags.Changed("line"):
			return f.send(cmd, file)
		}
		return f.play(cmd, file)
	}
	return cmd
}

func checkReplayFlags(cmd *cobra.Command) error {
	given, playing := cmd.Flags().Changed, []string{"paused", "stay", "tui"}
	for mode, others := range map[string][]string{"script": append(playing, "line", "speed"), "line": playing} {
		if i := slices.IndexFunc(others, given); given(mode) && i >= 0 {
			return usagef("--%s does not go with --%s", others[i], mode)
		}
	}
	return nil
}

// openRecording opens the file or standard input. It copies a pipe to a temporary file,
// because a replay reads its input more than once. The caller must call done.
func openRecording(cmd *cobra.Command, args []string) (_ *replay.File, done func(), err error) {
	file, err := openInput(cmd, args)
	if err != nil {
		return nil, nil, err
	}
	name := file.Name()
	done = func() { _ = file.Close() }
	if file == os.Stdin {
		name = "standard input"
	}
	info, err := file.Stat()
	var size int64
	if err == nil && info.Mode().IsRegular() {
		size = info.Size()
	} else {
		pipe := file
		defer pipe.Close()
		file, err = os.CreateTemp("", "faceplate-replay")
		if err != nil {
			return nil, nil, err
		}
		done = func() { _, _ = file.Close(), os.Remove(file.Name()) }
		size, err = io.Copy(file, pipe)
	}
	var f *replay.File
	if err == nil {
		f, err = replay.Open(io.NewSectionReader(file, 0, size), name, warnOn(cmd))
	}
	if err != nil {
		done()
	}
	return f, done, err
}

func warnOn(cmd *cobra.Command) func(string) {
	return func(text string) { cmd.PrintErrln("warning:", console.Printable(text)) }
}

func (f *replayFlags) writeScript(cmd *cobra.Command, file *replay.File, source string) error {
	mode := os.O_WRONLY | os.O_CREATE | os.O_EXCL
	if target, err := os.Stat(f.script); err == nil && f.script != stdio {
		if from, err := os.Stat(source); err == nil && os.SameFile(from, target) {
			return usagef("%s is the recording itself", f.script)
		}
		if !f.overwrite && target.Mode().IsRegular() {
			return existsError(f.script)
		}
		mode = os.O_WRONLY
	}
	script, err := file.Script()
	if err != nil {
		return err
	}
	if script.Differences > 0 {
		cmd.PrintErrf("warning: the script will fail, since the emulation does not answer "+
			"as the recorded panel did: see its DIFFERS comments (%d)\n", script.Differences)
	}
	if f.script == stdio {
		return script.Write(cmd.OutOrStdout())
	}
	out, err := os.OpenFile(f.script, mode, recording.FileMode)
	if errors.Is(err, fs.ErrExist) {
		return existsError(f.script)
	}
	if err != nil {
		return err
	}
	err = recording.Empty(out, warnOn(cmd))
	if err == nil {
		err = script.Write(out)
	}
	if err := errors.Join(err, out.Close()); err != nil {
		return fmt.Errorf("the script is incomplete: %w", err)
	}
	return nil
}

func (f *replayFlags) send(cmd *cobra.Command, file *replay.File) error {
	c := send.Conversation{Line: f.line.spec, Options: *f.lineOptions, Quiet: f.quiet}
	c.Options.Port = file.Device(device.Wiring{}).Port()
	c.FirstTimeout = f.quiet + file.Config.Drive().AnswerDelay
	return converse(cmd, c, func(ctx context.Context, l *line.Line) error { return file.Send(ctx, l, f.speed) })
}
