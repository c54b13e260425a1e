package detect

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
)

const invertedNote = "The levels are inverted where the line was measured: it rests low, as RS-232 does. " +
	"An input for logic levels needs a converter there, and on RS-485 the two wires need to be swapped."

// applyLine adds the line's settings to the guess, and notes what no setting can express.
func (n *narrowing) applyLine(line traffic.Line) {
	if line.Baud > 0 {
		n.setLine(device.SettingBaud, strconv.Itoa(line.Baud))
	}
	switch {
	case line.Format != "":
		n.setLine(device.SettingFormat, line.Format)
	case len(line.Formats) > 0:
		n.noteFormats(line.Formats)
	}
	if line.Inverted {
		n.Note(invertedNote)
	}
	config, err := n.model.Configure("", n.settings...)
	if line.NinthBit && err == nil && !config.Port().NinthBit {
		n.Note("The line has a ninth data bit, which the model does not read with these settings.")
	}
}

// setLine adds a setting, unless the value is the default or the model cannot take it.
func (n *narrowing) setLine(name, value string) {
	switch s := n.setting(name); {
	case value == s.Default:
	case slices.Contains(s.Values, value):
		n.settings = append(n.settings, name+"="+value)
	default:
		n.Note(fmt.Sprintf("The line has %s=%s, but this model takes only %s. It may be another panel.",
			name, value, listed(s.Values, "or")))
	}
}

// noteFormats sets none of the formats that fit, since any choice could be wrong.
func (n *narrowing) noteFormats(formats []string) {
	s := n.setting(device.SettingFormat)
	taken := slices.DeleteFunc(slices.Clone(formats), func(f string) bool { return !slices.Contains(s.Values, f) })
	advice := fmt.Sprintf("This model takes only %s. It may be another panel.", listed(s.Values, "or"))
	if len(taken) > 0 {
		advice = fmt.Sprintf("Find the host's and add it with --set %s=FORMAT: this model takes %s.",
			s.Name, listed(taken, "or"))
	}
	n.Note(describeFormats(formats) + " " + advice)
}

// setting returns the model's setting of that name. Every model has the line's settings.
func (n *narrowing) setting(name string) device.Setting {
	return n.model.Settings[slices.IndexFunc(n.model.Settings, func(s device.Setting) bool { return s.Name == name })]
}

func describeFormats(formats []string) string {
	return fmt.Sprintf("The format is %s; the capture does not tell which.", listed(formats, "or"))
}

// describeLine returns what is known of a line, in sentences.
func describeLine(line *traffic.Line) (sentences []string) {
	if line == nil {
		return nil
	}
	if line.Baud > 0 {
		sentences = append(sentences, fmt.Sprintf("The line runs at %d baud.", line.Baud))
	}
	switch {
	case line.Format != "":
		sentences = append(sentences, fmt.Sprintf("The format is %s.", line.Format))
	case len(line.Formats) > 0:
		sentences = append(sentences, describeFormats(line.Formats))
	}
	if line.NinthBit {
		sentences = append(sentences, "The line has a ninth data bit.")
	}
	if line.Inverted {
		sentences = append(sentences, invertedNote)
	}
	return sentences
}
