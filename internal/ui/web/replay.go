package web

import (
	"errors"
	"net/http"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/tool/replay"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

type replayAction struct {
	name string
	do   func(*replay.Player)
}

var replayActions = []replayAction{
	{"play", (*replay.Player).Play},
	{"pause", (*replay.Player).Pause},
	{"step", (*replay.Player).Step},
	{"restart", (*replay.Player).Restart},
}

// positionOf returns the position of a replay, or nil if p is a live panel.
func positionOf(p view.Panel) *replay.Position {
	if v, ok := p.(*replay.View); ok {
		return new(v.Player.Position())
	}
	return nil
}

func replayPosition(w http.ResponseWriter, _ *http.Request, p view.Panel) {
	if position := positionOf(p); position != nil {
		writeJSON(w, http.StatusOK, position)
	} else {
		writeError(w, http.StatusNotFound, errors.New("this panel is live: it plays no recording"))
	}
}

func controlReplay(w http.ResponseWriter, r *http.Request, p view.Panel) {
	if v, ok := p.(*replay.View); ok {
		if err := control(v.Player, r); err != nil {
			writeOperationError(w, err)
			return
		}
	}
	replayPosition(w, r, p)
}

// control applies the request's speed and action. If either is invalid, it applies neither.
func control(player *replay.Player, r *http.Request) error {
	var body struct{ Action, Speed string }
	err := readJSON(r, &body)
	action := replayAction{do: func(*replay.Player) {}}
	if err == nil && (body.Action != "" || body.Speed == "") {
		action, err = suggest.Find("action", body.Action, replayActions, func(a replayAction) string { return a.name })
	}
	if err != nil {
		return err
	}
	if body.Speed != "" {
		var speed replay.Speed
		if err := speed.Set(body.Speed); err != nil {
			return err
		}
		player.SetSpeed(speed)
	}
	action.do(player)
	return nil
}
