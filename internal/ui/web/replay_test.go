package web

import (
	"io"
	"log/slog"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/tool/replay"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

func TestOnlyAnOperatorControlsAReplay(t *testing.T) {
	text := strings.NewReader(`{"faceplate":"recording","version":1,"model":"qterm2","name":"r"}` + "\n" +
		`{"t":9,"kind":"end"}`)
	file, err := replay.Open(io.NewSectionReader(text, 0, text.Size()), "rec", nil)
	must(t, err)
	player, err := replay.NewPlayer(file, replay.Options{Speed: 1, Log: slog.New(slog.DiscardHandler)})
	must(t, err)
	panels, _ := startPanel(t, "kube")
	panels.Add(player.View())
	handler := Handler(netconfig.HTTP{Token: operatorToken, ViewToken: viewerToken}, panels)
	const route = " /api/v1/panels/r/replay"
	const operator, viewer = "Authorization: Bearer " + operatorToken, "Authorization: Bearer " + viewerToken
	for _, e := range []exchange{
		{"POST" + route, viewer, `{"action":"pause"}`, 403, "only watch"},
		{"POST" + route, operator, `{"action":"pause","speed":"0"}`, 400, "no speed"},
		{"POST" + route, operator, `{"action":"paws","speed":"2"}`, 400, "pause"},
		{"GET" + route, viewer, "", 200, `"state":"playing","speed":"1"`},
		{"POST" + route, operator, `{"action":"pause","speed":"max"}`, 200, `"state":"paused","speed":"max"`},
		{"POST /api/v1/panels/r/keys", operator, `{"key":"k00"}`, 403, "watched"},
		{"POST /api/v1/panels/p/replay", operator, `{"action":"play"}`, 404, "no recording"},
	} {
		e.check(t, handler)
	}
}
