package cli

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/format/logic"
	"github.com/faceplate-hmi/faceplate/internal/format/logs"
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
	source       *importFlags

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
panel instead, and with --script it writes a script for 'faceplate test'. With
--input auto it takes another tool's log or samples, as import does.`,
		Example: `  faceplate replay shift.jsonl --speed 10
  faceplate replay shift.jsonl --tui --paused
  faceplate replay shift.jsonl --line /dev/ttyUSB0
  faceplate replay shift.jsonl --script shift.panel
  faceplate replay monitor.log --input auto`,
		Args: takes(1, 1),
	}
	f := &replayFlags{
		speed: 1, views: addView(cmd), source: addImport(cmd, capture.Raw),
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
		file, done, err := f.open(cmd, args)
		if err != nil {
			return err
		}
		defer done() //nolint:errcheck // it only closes the input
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

// open returns the recording. If the flags say that the file is another capture, it converts that
// first. The caller must call done.
func (f *replayFlags) open(cmd *cobra.Command, args []string) (_ *replay.File, done func() error, err error) {
	data, name, done, err := openWhole(cmd, args)
	if err != nil {
		return nil, nil, err
	}
	start := make([]byte, logs.SniffSize)
	n, _ := data.ReadAt(start, 0) // an error comes again when the file is read
	given := cmd.Flags().Changed
	switch isRecording := recording.LooksLike(start[:n]); {
	case isRecording && (given("model") || given("set")):
		err = usagef("a recording has its own model and settings, so --model and --set do not apply")
	case isRecording:
	case given("input") || given("model"):
		defer done() //nolint:errcheck // it only closes the input
		data, done, err = f.source.convert(cmd, data, name)
		if err != nil {
			return nil, nil, err
		}
	case logs.Detect(start[:n]) != nil || logic.Detect(start[:n]) != "":
		err = errors.New(name + " is no recording, but looks like another tool's capture: add --input auto")
	}
	var file *replay.File
	if err == nil {
		file, err = replay.Open(data, name, warnOn(cmd))
	}
	if err != nil {
		_ = done()
	}
	return file, done, err
}

func warnOn(cmd *cobra.Command) func(string) {
	return func(text string) { cmd.PrintErrln("warning:", console.Printable(text)) }
}

func (f *replayFlags) writeScript(cmd *cobra.Command, file *replay.File, source string) error {
	out := outputFile{path: f.script, source: source, overwrite: f.overwrite}
	if err := out.check("the recording"); err != nil {
		return err
	}
	script, err := file.Script()
	if err != nil {
		return err
	}
	if script.Differences > 0 {
		cmd.PrintErrf("warning: the script will fail, since the emulation does not answer "+
			"as the recorded panel did: see its DIFFERS comments (%d)\n", script.Differences)
	}
	return out.write(cmd, "the script", script.Write)
}

func (f *replayFlags) send(cmd *cobra.Command, file *replay.File) error {
	c := send.Conversation{Line: f.line.spec, Options: *f.lineOptions, Quiet: f.quiet}
	c.Options.Port = file.Device(device.Wiring{}).Port()
	c.FirstTimeout = f.quiet + file.Config.Drive().AnswerDelay
	return converse(cmd, c, func(ctx context.Context, l *line.Line) error { return file.Send(ctx, l, f.speed) })
}
