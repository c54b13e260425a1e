package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/format/logic"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/offline"
)

const (
	flagAuto         = "auto"
	invertedPolarity = "inverted"
)

// sampleFlags override what is found in a logic analyser's samples.
var sampleFlags = []string{"channel", "baud", "line-format", "polarity", "ninth-bit"}

// inputFlags say how to read a capture.
type inputFlags struct {
	form               *choiceFlag
	hostSide           string
	logic              logic.Options
	polarity, ninthBit *choiceFlag

	// paused, if set, is called when a read blocks. The read does not return while it runs.
	paused func()
	quiet  bool // show no progress
}

func addInput(cmd *cobra.Command, usual capture.Form) *inputFlags {
	const usage = "the bytes as they are, a hex dump, or whatever log or samples the content shows"
	f := &inputFlags{form: addChoice(cmd, "input", usage, string(capture.Raw), string(capture.Hex), flagAuto)}
	flags := cmd.Flags()
	f.form.value, flags.Lookup("input").DefValue = string(usual), string(usual)
	flags.StringVar(&f.hostSide, "host-side", "",
		"the `LABEL` or channel of the host in a two-way capture (default: found from the bytes)")
	flags.StringArrayVar(&f.logic.Channels, "channel", nil, "in samples, read only this `NAME`; repeat for both sides")
	flags.IntVar(&f.logic.Baud, "baud", 0, "in samples, the line's `RATE` (default: found)")
	flags.StringVar(&f.logic.Format, "line-format", "", "in samples, the line's `FORMAT`, such as 7e1 (default: found)")
	f.polarity = addChoice(cmd, "polarity", "in samples, whether the line rests high or, inverted, low",
		flagAuto, "normal", invertedPolarity)
	f.ninthBit = addChoice(cmd, "ninth-bit", "in samples, whether a ninth bit marks addresses",
		flagAuto, device.On, device.Off)
	return f
}

func (f *inputFlags) options(
	cmd *cobra.Command, messages io.Writer, name string, model *device.Model,
) (capture.Options, error) {
	o := capture.Options{
		Name: name, Form: capture.Form(f.form.value), Logic: f.logic,
		HostSide: f.hostSide, Score: offline.HostScore(model),
		Note: func(text string) { fmt.Fprintln(messages, console.Printable(text)) },
		Warn: func(text string) { fmt.Fprintln(messages, "warning: "+console.Printable(text)) },
	}
	if f.polarity.value != flagAuto {
		o.Logic.Inverted = new(f.polarity.value == invertedPolarity)
	}
	if f.ninthBit.value != flagAuto {
		o.Logic.NinthBit = new(f.ninthBit.value == device.On)
	}
	if cmd.Flags().Changed("baud") && f.logic.Baud <= 0 {
		return o, usagef("--baud %d is no baud rate", f.logic.Baud)
	}
	if i := slices.IndexFunc(sampleFlags, cmd.Flags().Changed); i >= 0 {
		if o.Form != capture.Auto {
			return o, usagef("--%s is for a logic analyser's samples, which need --input auto", sampleFlags[i])
		}
		o.SamplesOnly = "--" + sampleFlags[i]
	}
	return o, nil
}

// repeated returns the flags that make another command read the same capture in the same way.
func (f *inputFlags) repeated(cmd *cobra.Command, imported bool) (words string) {
	if imported || f.form.value == string(capture.Hex) {
		words = " --input " + f.form.value
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			if flag.Name == "host-side" || slices.Contains(sampleFlags, flag.Name) {
				words += " --" + flag.Name + "=" + quoteForShell(value)
			}
		}
	})
	return words
}
