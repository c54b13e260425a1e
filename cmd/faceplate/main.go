// Faceplate is a serial operator terminal in software.
package main

import (
	"os"

	"github.com/faceplate-hmi/faceplate/internal/cli"
)

func main() { os.Exit(cli.Main()) }
