package web

import "github.com/faceplate-hmi/faceplate/internal/ui/netconfig"

// Options say where the server listens and who may use it.
type Options = netconfig.HTTP
