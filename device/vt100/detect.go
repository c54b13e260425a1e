package vt100

import (
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
)

var detection = hook.Detect{Yields: true}
