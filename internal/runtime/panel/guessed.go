package panel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
)

// guessedKeys is the state of the caution [KeysUnconfirmed].
type guessedKeys struct {
	onSerialPort bool
	text         string // of the caution, or "" for none
}

// setOnSerialPort records that the host is probably a real machine.
func (p *Panel) setOnSerialPort() {
	var begins bool
	p.step(func() {
		before := p.guessed.text
		p.guessed.onSerialPort = true
		p.checkGuessedKeys()
		begins = before == "" && p.guessed.text != ""
	})
	if begins { // a service has no screen of its own to show the caution on
		p.log.Warn(string(KeysUnconfirmed) + ": some keys send guessed codes; give the right ones with " +
			"'faceplate setup', or confirm these with " + device.SettingKeysConfirmed + "=on")
	}
}

// checkGuessedKeys decides the caution. A host cannot change such a model's codes, so this need
// not be repeated while the panel runs.
//
// A machine uses only some keys, so an owner need not give every code. But a key that the owner has
// labelled is in use, and its label hides what it sends.
func (p *Panel) checkGuessedKeys() {
	p.guessed.text = ""
	confirmed := p.config.Get(device.SettingKeysConfirmed).On()
	if !p.guessed.onSerialPort || !p.config.Model().KeyCodes.Guessed || confirmed {
		return
	}
	keys := p.device.Keys()
	labelled := slices.Clone(keys)
	if p.legends.relabel != nil {
		p.legends.relabel(labelled)
	}
	var labels []string
	anyGiven, anyGuessed := false, false
	for i, key := range keys {
		guessed := p.device.IsGuessed(key, device.KeyEvent{})
		anyGiven, anyGuessed = anyGiven || !guessed && key.Code != "", anyGuessed || guessed
		if label := labelled[i].Legend; guessed && label != "" && label != key.Legend {
			labels = append(labels, label)
		}
		label := labelled[i].Shifted
		if label != "" && label != key.Shifted && p.device.IsGuessed(key, device.KeyEvent{Shifted: true}) {
			labels = append(labels, label)
		}
	}
	const cure = " may not do the same as on the old panel. Ask maintenance to check the key codes."
	switch {
	case anyGuessed && !anyGiven:
		p.guessed.text = "The keys" + cure
	case len(labels) > 0:
		p.guessed.text = nameKeys(labels) + cure
	}
}

// nameKeys returns the subject of a sentence, which stays short however many labels there are.
func nameKeys(labels []string) string {
	const most = 3
	switch {
	case len(labels) == 1:
		return "The key " + labels[0]
	case len(labels) > most:
		return fmt.Sprintf("The keys %s and %d more", strings.Join(labels[:most], ", "), len(labels)-most)
	}
	last := len(labels) - 1
	return "The keys " + strings.Join(labels[:last], ", ") + " and " + labels[last]
}
