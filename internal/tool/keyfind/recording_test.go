package keyfind

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// recordingOf returns a recording. Each event is "SECONDS KIND BYTES".
func recordingOf(model, settings string, events ...string) []byte {
	text := fmt.Sprintf(`{"faceplate":"recording","version":1,"model":%q,"settings":[%s]}`+"\n", model, settings)
	for _, e := range events {
		fields := strings.SplitN(e, " ", 3)
		quoted, _ := json.Marshal(fields[2])
		text += fmt.Sprintf(`{"t":%s,"kind":%q,"bytes":%s}`+"\n", fields[0], fields[1], quoted)
	}
	return []byte(text)
}

// summary writes each code as CODE×COUNT, with what it follows and the top row that came after it.
func summary(codes []Recorded) (list []string) {
	for _, c := range codes {
		text := fmt.Sprintf("%v×%d", c.Code, c.Count)
		if c.Follows != "" {
			text += " after " + c.Follows.String()
		}
		if c.After != nil {
			text += ": " + strings.TrimSpace(c.Before[0]) + " > " + strings.TrimSpace(c.After[0])
		}
		list = append(list, text)
	}
	return list
}

const socatLog = `> 2026/01/05 10:00:00.000000  length=6 from=0 to=5
 1b 45 49 44 4c 45
< 2026/01/05 10:00:01.000000  length=1 from=0 to=0
 47
> 2026/01/05 10:00:01.100000  length=5 from=6 to=10
 1b 45 52 55 4e
`

func TestRecordedCodes(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		data  []byte
		want  []string
	}{
		"answers and flow control are no keys": {"qterm2", recordingOf("qterm2", "",
			`0.1 host ESC "EIDLE" ESC "N"`, `0.2 panel "v3.0"`, `0.5 panel XOFF`, `0.6 panel XON`,
			`1 panel "G"`, `1.1 host ESC "ERUN"`, `2 panel "S"`, `2.1 host ESC "EIDLE"`,
			`3 host ESC "N"`, `3.01 panel "G"`, `3.02 panel "v3.0"`, `4 panel "S"`,
			`9 panel "F"`, `9.01 panel "1" CR`, `20 host ESC "ELATER"`,
		), []string{`"G"×2: IDLE > RUN`, `"S"×2 after "G": RUN > IDLE`, `"F1" CR×1`}},
		"polled bytes": {"qtp-c2", recordingOf("qtp-c2", `"mode=master-slave","address=0x80"`,
			`1 host @0x80`, `1.01 panel 0xFF`, `2 host @0x80`, `2.01 panel "A"`, `3 host @0x81`, `3.01 panel "Z"`,
			`4 host @0x80`, `4.01 panel 0xFF`,
		), []string{`"A"×1`}},
		"polled entries": {"qterm4", recordingOf("qterm4", `"mode=multidrop"`,
			`1 host "01" ESC "q" CR`, `1.05 panel CR`, `2 host "01" ESC "q" CR`, `2.05 panel "GO" CR`,
			`3 host "02" ESC "q" CR`, `3.05 panel "OTHER" CR`,
		), []string{`"GO" CR×1`}},
		"another tool's log": {"qterm2", []byte(socatLog), []string{`"G"×1: IDLE > RUN`}},
	} {
		codes, _, err := ReadRecording("file", c.data, configure(t, c.model))
		if got := summary(codes); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, %v\nwant %q", name, got, err, c.want)
		}
	}
}

func TestUselessRecordingsAreRefused(t *testing.T) {
	for want, data := range map[string][]byte{
		"only one side":    []byte("\x1bEIDLE"),
		"the model qtp-c2": recordingOf("qtp-c2", ""),
		"file:2":           recordingOf("qterm2", "", "1 panel nonsense", `2 panel "G"`),
	} {
		if _, _, err := ReadRecording("file", data, configure(t, "qterm2")); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzReadRecording(f *testing.F) {
	f.Add([]byte(socatLog))
	f.Add(recordingOf("qterm2", "", `1 panel "G"`, `1.1 host ESC "ERUN"`))
	k := configure(f, "qterm2")
	f.Fuzz(func(t *testing.T, data []byte) {
		codes, _, _ := ReadRecording("file", data, k)
		if slices.ContainsFunc(codes, func(c Recorded) bool { return c.Code == "" || c.Count < 1 }) {
			t.Errorf("an empty entry in %v", codes)
		}
	})
}
