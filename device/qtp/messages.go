package qtp

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/messages"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// storedMessages lets an owner program the messages without a host.
var storedMessages = &device.Messages{
	Entry: messageEntry, Parse: parseMessages, Text: messageText, Erased: messages.Erased,
}

func messageCount(c device.Config) int { return qtpcmd.Messages(c.Get(settingEEPROM).Int()) }

func messageEntry(c device.Config, number int, text string) (name, value string, err error) {
	if count := messageCount(c); number < 0 || number >= count {
		return "", "", fmt.Errorf("with %s=%s the panel has the messages 0 to %d, and not %d",
			settingEEPROM, c.Get(settingEEPROM), count-1, number)
	}
	codes, err := messages.Encode(text, c.Get(device.SettingROM).Charset())
	return message(number).name, string(codes), err
}

func parseMessages(c device.Config, path, contents string) (map[int]string, []string, error) {
	file, err := messages.Parse(path, contents, c.Get(device.SettingROM).Charset())
	if err != nil {
		return nil, nil, err
	}
	texts := map[int]string{}
	for _, m := range file.Messages {
		texts[m.Number] = messageText(c, m.Codes)
	}
	return texts, file.Notes, file.Fit(messageCount(c))
}

func messageText(c device.Config, codes []byte) string {
	return messages.Text(codes, c.Get(device.SettingROM).Charset())
}

// scroll is the text that moves through the first row (page 40).
type scroll struct {
	timer         *device.Timer
	first, length int // the number of its first message, and its length in characters
	position      int // of the character in the first column
}

// inEEPROM reports whether the EEPROM holds length characters from the start of the message
// that t names. If not, it warns.
func (f *firmware) inEEPROM(t *wire.Token, length int) bool {
	last := t.Int(0) + (length-1)/qtpcmd.MessageLength
	if last >= f.eeprom.messages {
		f.refuse(t, fmt.Sprintf("message %d is past the last, which is %d with %s=%s",
			last, f.eeprom.messages-1, settingEEPROM, f.Board.Setting(settingEEPROM)))
	}
	return last < f.eeprom.messages
}

func (f *firmware) storeMessage(t *wire.Token) {
	if !f.inEEPROM(t, qtpcmd.MessageLength) {
		return
	}
	e := message(t.Int(0))
	if err := e.check(t.Payload()); err != nil {
		f.refuse(t, err.Error())
		return
	}
	f.eeprom.write(t.Command, e, t.Payload())
}

func (f *firmware) readMessage(t *wire.Token) {
	if f.inEEPROM(t, qtpcmd.MessageLength) {
		f.answer(t, append(f.eeprom.read(message(t.Int(0))), qtpcmd.MessageEnd...)...)
	}
}

func (f *firmware) showMessages(t *wire.Token) {
	count, most := t.Int(1), qtpcmd.MessagesPerScreen(f.rows, f.cols)
	switch length := count * qtpcmd.MessageLength; {
	case count > most:
		f.refuse(t, fmt.Sprintf("the display holds %d messages, not %d", most, count))
	case f.inEEPROM(t, length):
		f.Write(f.eeprom.text(t.Int(0), length))
	}
}

func (f *firmware) scrollMessages(t *wire.Token) {
	switch length := t.Int(1); {
	case length == qtpcmd.StopScroll:
		f.scroll.timer.Stop()
	case length < f.cols:
		f.refuse(t, fmt.Sprintf("%d characters are fewer than the %d of a row", length, f.cols))
	case f.inEEPROM(t, length):
		f.scroll.first, f.scroll.length, f.scroll.position = t.Int(0), length, 0
		f.stepScroll()
	}
}

func (f *firmware) stepScroll() {
	s := &f.scroll
	text, row := f.eeprom.text(s.first, s.length), f.Screen.Row(0)
	for col := range row {
		row[col] = f.Face[text[(s.position+col)%s.length]]
	}
	s.position = (s.position + 1) % s.length
	s.timer.Start(f.Board.Setting(settingScrollStep).Duration())
	f.Board.Busy("scrolling a message", qtpcmd.ScrollTime(f.cols))
}
