package qtp

import (
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// detection lets the detect command choose a display by the cursor positions.
var detection = hook.Detect{Position: func(t *wire.Token) (row, col int, ok bool) {
	if t.Command != qtpcmd.MoveTo {
		return 0, 0, false
	}
	return t.Int(0), t.Int(1), true
}}
