package compat

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
)

// patience is far longer than any answer takes, so that the tests pass on a busy machine.
const patience = 30 * time.Second

// The panel has the name "press" in both servers. The absent port gives /healthz something to report.
var serverFiles = map[string]string{
	"plant.toml": `http = "127.0.0.1:0"
state = "none"
[[panel]]
name = "press"
model = "qterm4"
line = "tcp-listen://127.0.0.1:0"
aux = "tcp-listen://127.0.0.1:0"
[[panel]]
model = "kube"
line = "./absent"
`,
	"shift.jsonl": `{"faceplate":"recording","version":1,"model":"qterm4","name":"press"}
{"t":1,"kind":"host","bytes":"\"Ready\""}
{"t":3600,"kind":"end"}
`,
}

// bodies has requests for each route that takes a body. The release's source has the list of routes.
var bodies = map[string][]string{
	"POST /api/v1/panels/{name}/keys": {
		`{"key": "k00"}`, `{"key": "k00", "action": "down"}`, `{"key": "k00", "action": "up"}`, `{"key": "none"}`,
	},
	"POST /api/v1/panels/{name}/power":  {`{"off": true}`, `{"hold": ["k00"]}`},
	"POST /api/v1/panels/{name}/send":   {`{"bytes": "ESC \"E\" BEL"}`},
	"POST /api/v1/panels/{name}/replay": {`{"action": "play", "speed": "10"}`, `{"action": "pause"}`},
}

// socketRequests bring out the screens, the traffic and an error. They are sent after each beat.
var socketRequests = []string{
	`{"type": "watch", "names": ["press"]}`,
	`{"type": "key", "key": "k00", "action": "press"}`,
	`{"type": "key", "key": "none", "action": "press"}`,
}

var (
	routePattern = regexp.MustCompile(`^(GET|PUT|POST|PATCH|DELETE) /\S*$`)
	wildcards    = strings.NewReplacer("{name}", "press", "{file...}", "main.js", "{$}", "")
	metric       = regexp.MustCompile(`(?m)^# TYPE faceplate_.*`)
)

func TestRoutes(t *testing.T) {
	t.Parallel()
	for _, route := range released.literals(t, isProductCode) {
		if !routePattern.MatchString(route) {
			continue
		}
		t.Run(route, func(t *testing.T) {
			t.Parallel()
			// Some routes exist only in serve, and some only in replay.
			answered := false
			for _, command := range []string{"serve plant.toml", "replay shift.jsonl --paused --http 127.0.0.1:0"} {
				before, after := released.start(t, command), current.start(t, command)
				if strings.HasSuffix(route, "/events") {
					want := listen(t, before, route, nil)
					expectKept(t, want, listen(t, after, route, want))
					answered = true
				} else if want, ok := ask(t, before, route); ok {
					got, ok := ask(t, after, route)
					if !ok {
						t.Fatalf("only the release accepts this route in %q", command)
					}
					expectKept(t, want, got)
					answered = true
				}
			}
			if !answered {
				t.Error("the release refuses all requests of this test, so add one that it accepts")
			}
		})
	}
}

// start runs a server until the test ends, and returns its address.
func (v version) start(t *testing.T, command string) string {
	t.Helper()
	cmd := v.command(t, folderWith(t, serverFiles), strings.Fields(command)...)
	stdout, writer, err := os.Pipe()
	must(t, err)
	cmd.Stdout, cmd.Stderr = writer, writer
	must(t, cmd.Start())
	writer.Close()
	t.Cleanup(func() {
		_ = cmd.Wait() // the end of the test has killed it
		stdout.Close()
	})
	must(t, stdout.SetReadDeadline(time.Now().Add(patience)))
	address := regexp.MustCompile(`^page: +(http://[^/]+)`)
	var printed strings.Builder
	for lines := bufio.NewScanner(io.TeeReader(stdout, &printed)); lines.Scan(); {
		if match := address.FindStringSubmatch(lines.Text()); match != nil {
			return match[1]
		}
	}
	t.Fatalf("%s has not printed its page's address:\n%s", cmd, &printed)
	return ""
}

// ask sends the route's requests. It also reports whether the server has accepted any of them.
func ask(t *testing.T, server, route string) (found facts, accepted bool) {
	method, path, _ := strings.Cut(route, " ")
	requests := bodies[route]
	if method == http.MethodGet {
		requests = []string{""}
	}
	found = facts{}
	for _, body := range requests {
		request, err := http.NewRequest(method, server+wildcards.Replace(path), strings.NewReader(body))
		must(t, err)
		response, err := (&http.Client{Timeout: patience}).Do(request)
		must(t, err)
		content, err := io.ReadAll(response.Body)
		response.Body.Close()
		must(t, err)
		accepted = accepted || response.StatusCode == http.StatusOK

		answer := facts{}
		contentType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
		answer.add("the answer is %s, of the type %s", response.Status, contentType)
		if contentType == "application/json" {
			answer.addJSON(t, string(content))
		}
		for _, line := range metric.FindAllString(string(content), -1) {
			answer[line] = true
		}
		for fact := range answer {
			found.add("%s %s", fact, body)
		}
	}
	return found, accepted
}

// listen returns the fields of a WebSocket's messages. It reads until it has seen all that is wanted,
// or without such a goal until the third beat, by when the server has sent each kind of message.
func listen(t *testing.T, server, route string, wanted facts) facts {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	address := server + wildcards.Replace(strings.TrimPrefix(route, "GET ")) + "?traffic=1"
	socket, _, err := websocket.Dial(ctx, address, nil) //nolint:bodyclose // the socket owns the body
	must(t, err)
	defer func() { _ = socket.CloseNow() }()
	socket.SetReadLimit(-1)
	found := facts{}
	for beats := 0; wanted == nil && beats < 3 || len(wanted.without(found)) > 0; {
		_, content, err := socket.Read(ctx)
		if err != nil {
			t.Errorf("%s: %v", address, err)
			break
		}
		var message map[string]any
		must(t, json.Unmarshal(content, &message))
		kind, _ := message["type"].(string)
		found.addValue("the message "+kind, message)
		if kind == "beat" {
			beats++
			for _, request := range socketRequests {
				must(t, socket.Write(ctx, websocket.MessageText, []byte(request)))
			}
		}
	}
	return found
}
