package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/internal/tool/offline"
)

// importFlags say how to make a recording from another capture.
type importFlags struct {
	input    *inputFlags
	model    string
	settings *settingsFlag
	// latest is the latest reading of the capture, whose findings the next one reuses.
	latest *capture.Source
}

func addImport(cmd *cobra.Command, usual capture.Form) *importFlags {
	f := &importFlags{input: addInput(cmd, usual), settings: &settingsFlag{}}
	cmd.Flags().StringVar(&f.model, "model", "", "the `MODEL` that a log is for (default: as detect finds it)")
	cmd.Flags().StringArrayVar(&f.settings.assignments, "set", nil,
		"a setting of that model as `NAME=VALUE`; repeat for more")
	mustComplete(cmd, "model", func(cmd *cobra.Command, _ []string, word string) ([]string, cobra.ShellCompDirective) {
		return completeModel(cmd, nil, word)
	})
	return f
}

func newImport() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE|- RECORDING|-",
		Short: "Turn another tool's log or samples into a recording",
		Long: `Import reads a serial monitor's log or a logic analyser's samples, and writes them as
a recording, with their times and both sides. It finds the model as detect does.`,
		Example: `  faceplate import monitor.log press.jsonl
  faceplate import samples.sr press.jsonl --model qterm4 --set mode=block`,
		Args: takes(2, 2),
	}
	flags := addImport(cmd, capture.Auto)
	overwrite := cmd.Flags().Bool("overwrite", false, "replace a file that exists")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		data, name, done, err := openWhole(cmd, args)
		if err != nil {
			return err
		}
		defer done() //nolint:errcheck // it only closes the input
		out := outputFile{path: args[1], source: args[0], overwrite: *overwrite}
		if err := out.check("the capture"); err != nil {
			return err
		}
		converted, remove, err := flags.convert(cmd, data, name)
		if err != nil {
			return err
		}
		defer remove() //nolint:errcheck // at worst a temporary file is left
		return out.write(cmd, "the recording", func(w io.Writer) error {
			_, err := io.Copy(w, converted)
			return err
		})
	}
	return cmd
}

// convert makes a temporary recording, so that a fault late in the capture leaves no output behind.
func (f *importFlags) convert(
	cmd *cobra.Command, data *io.SectionReader, name string,
) (converted *io.SectionReader, remove func() error, err error) {
	var messages bytes.Buffer // the second reading repeats them, if it comes to that
	config, err := f.configure(cmd, &messages, data, name)
	if err != nil {
		cmd.PrintErr(&messages)
		return nil, nil, err
	}
	source, err := f.open(cmd, cmd.ErrOrStderr(), data, name, config.Model())
	if err != nil {
		return nil, nil, err
	}
	_, refused := offline.LineSettings(config.Model(), source.Line)
	for _, setting := range refused {
		warnOn(cmd)(fmt.Sprintf("the line has %s, which the model %s does not take", setting, config.Model().Name))
	}
	cmd.PrintErrln(strings.Join(append([]string{"the panel is " + config.Model().Name}, config.Assignments()...), " "))
	r, w := io.Pipe()
	defer r.Close()
	go func() { w.CloseWithError(offline.Import(w, source, config)) }()
	return capture.Spool(r)
}

func (f *importFlags) open(
	cmd *cobra.Command, messages io.Writer, data *io.SectionReader, name string, model *device.Model,
) (*capture.Source, error) {
	o, err := f.input.options(cmd, messages, name, model)
	if err != nil {
		return nil, err
	}
	o.File, o.Earlier = data, f.latest
	source, err := capture.Open(io.NewSectionReader(data, 0, data.Size()), o)
	if err == nil && source.Header != nil {
		return nil, errors.New(name + " is a recording already")
	}
	f.latest = source
	return source, err
}

// configure returns the panel that the flags name, or else the one that the capture shows. The
// flags' settings override those that are found.
func (f *importFlags) configure(
	cmd *cobra.Command, messages io.Writer, data *io.SectionReader, name string,
) (device.Config, error) {
	var model *device.Model
	if f.model != "" {
		var err error
		model, err = catalog.Find(f.model)
		if err != nil {
			return device.Config{}, usageError{err}
		}
	}
	source, err := f.open(cmd, messages, data, name, model)
	if err != nil {
		return device.Config{}, err
	}
	result, err := offline.Detect(source, false)
	if err != nil {
		return device.Config{}, err
	}
	found := result.Guess
	switch {
	case model == nil && found == nil:
		return device.Config{}, fmt.Errorf("%s: %s; name the panel with --model", name, result.Headline())
	case model != nil && (found == nil || found.Model != model.Name):
		found = &detect.Guess{Model: model.Name}
		found.Settings, _ = offline.LineSettings(model, source.Line)
	}
	settings := settingsFlag{slices.Concat(found.Settings, f.settings.assignments)}
	return settings.configure(cmd, found.Model)
}
