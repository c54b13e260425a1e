package setup

import (
	"encoding/json"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/tool/keyfind"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// keysServer returns a server whose machine listens on TCP.
func keysServer(t *testing.T) (*Server, net.Listener) {
	machine, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(t.TempDir(), DefaultFile)
	text := "[[panel]]\nmodel = 'qterm2'\nline = 'tcp://" + machine.Addr().String() + "'\n"
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := New(Options{File: file, Views: &view.Directory{}, Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = s.Close(), machine.Close() })
	return s, machine
}

// padAnswer is the part of a [pad] that the tests read.
type padAnswer struct {
	Keys    []padKey
	Refused []string
}

// postKeys returns a route's answer, and false if it was refused.
func postKeys[Out, In any](t *testing.T, s *Server, path string, in In) (out Out, ok bool) {
	t.Helper()
	body, _ := json.Marshal(in)
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, path, strings.NewReader(string(body)))
	r.Header.Set("Content-Type", "application/json")
	s.ServeHTTP(w, r)
	if w.Code == http.StatusOK {
		if err := json.Unmarshal(w.Body.Bytes(), &out); err != nil {
			t.Fatal(err)
		}
	}
	return out, w.Code == http.StatusOK
}

func TestServerSendsNoCodeWithoutAConfirmationForThisLine(t *testing.T) {
	s, machine := keysServer(t)
	postKeys[none](t, s, "/run", none{})
	conn, err := machine.Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	send := func(ticket keyfind.Ticket, code keyfind.Code) bool {
		_, ok := postKeys[none](t, s, "/keys/try/send", codeToTry{ticket, code.String()})
		return ok
	}
	state := func(confirmation string) keyfind.TrialState {
		st, _ := postKeys[keyfind.TrialState](t, s, "/keys/try/state", trialQuery{confirmation})
		return st
	}
	await.That(t, "the connection", func() bool { return state("").Connected })
	if send(keyfind.Ticket{}, "A") {
		t.Error("a code is accepted before the confirmation")
	}
	confirmation, _ := postKeys[string](t, s, "/keys/try/confirm", none{})
	send(*state(confirmation).Ticket, "G")
	await.That(t, "the delivery", func() bool { return len(state("").Tried) == 1 })

	ticket := *state(confirmation).Ticket
	_, other := keysServer(t)
	postKeys[none](t, s, "/line", lineChoice{Line: "tcp://" + other.Addr().String()})
	postKeys[none](t, s, "/run", none{})
	await.That(t, "the other connection", func() bool { return state("").Connected })
	if send(ticket, "B") || state(confirmation).Ticket != nil {
		t.Error("the confirmation counts on another line")
	}
	if got, _ := io.ReadAll(conn); string(got) != "G" {
		t.Errorf("the machine got %q", got)
	}
}

func TestRefusedCodeLeavesTheKeyAsItWas(t *testing.T) {
	s, _ := keysServer(t)
	postKeys[padAnswer](t, s, "/keys/key", keyEdit{"k03", json.RawMessage(`{"send":"0x47"}`)})
	p, _ := postKeys[padAnswer](t, s, "/keys/key", keyEdit{"k03", json.RawMessage(`{"send":"G"}`)})
	if got := *s.draft.Keys["k03"].Send; len(p.Refused) != 1 || got != "0x47" {
		t.Errorf("the code is %s after the refusals %q", got, p.Refused)
	}
}

func TestClearingGuessesKeepsGivenCodes(t *testing.T) {
	s, _ := keysServer(t)
	postKeys[none](t, s, "/keys/file", upload{"file", []byte("<k03> 'G'")})
	p, _ := postKeys[padAnswer](t, s, "/keys/guesses", guessAction{"clear"})
	var sent string
	for _, key := range p.Keys {
		sent += *key.Codes.Send + *key.Codes.ShiftedSend
	}
	if sent != `"G"` {
		t.Errorf("the keys send %s", sent)
	}
}

func TestRepeatKeepsOtherKeysAndTheMakersFile(t *testing.T) {
	s, _ := keysServer(t)
	held := keyfind.Repeat{Delay: 510 * time.Millisecond, Period: 190 * time.Millisecond}
	for _, in := range []keyRepeat{{"k03", held}, {"k02", held}, {"k01", held}, {Name: "k02"}} {
		postKeys[none](t, s, "/keys/repeat", in)
	}
	for _, want := range []string{"rate] 2\n", "delay] 10\n", "<rpt03> on\n<rpt02> off\n<rpt01> on\n<rpt00> off"} {
		if got := s.draft.Files["qdata"]; !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
	makers := s.draft.Files["qdata"] + "<k03> 'G'"
	postKeys[none](t, s, "/keys/file", upload{"file", []byte(makers)})
	if _, ok := postKeys[none](t, s, "/keys/repeat", keyRepeat{"k00", held}); ok || s.draft.Files["qdata"] != makers {
		t.Errorf("the maker's file has become:\n%s", s.draft.Files["qdata"])
	}
}

func TestUploadsPastTheirLimitsAreRefused(t *testing.T) {
	s, _ := keysServer(t)
	if _, err := s.loadKeyFile(upload{"file", make([]byte, maxKeyFile+1)}); err == nil {
		t.Error("a key file is accepted")
	}
	p, _ := s.check()
	_, err := readRecording(upload{"file", make([]byte, maxRecording+1)}, p.Device)
	if err == nil || !strings.Contains(err.Error(), "16 MB") {
		t.Errorf("a recording: %v", err)
	}
}
