//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
)

// decoding lists 20 MB of screen updates.
func decoding(w workspace) error {
	const count = 870_000 // of 23 bytes on average
	data, _ := stream(0, count)
	file, err := w.save("decode.bin", data)
	if err != nil {
		return err
	}
	xxd := newCommand("`xxd`", "xxd", file)
	text := newCommand("`faceplate decode qterm2`", w.faceplate, "decode", "qterm2", file)
	json := newCommand("The same with `--format json`", w.faceplate, "decode", "qterm2", file, "--format", "json")
	detect := newCommand("`faceplate detect`", w.faceplate, "detect", file)
	if err := errors.Join(timeInTurns(rounds, xxd, text, json), timeInTurns(slowRounds, detect)); err != nil {
		return err
	}
	heading("Reading 20 MB", "MB a second", "Times xxd", "Peak memory")
	for _, c := range []*command{xxd, text, json, detect} {
		output, megabytes, err := c.inspect()
		if err != nil {
			return err
		}
		// The listing has a line for the first command, and two for each update.
		if lines := bytes.Count(output, []byte("\n")); (c == text || c == json) && lines != 1+2*count {
			return fmt.Errorf("%s printed %d lines for %d updates", c.name, lines, count)
		}
		fmt.Printf("| %s | %.0f | %.2f | %d MB |\n",
			c.name, float64(len(data))/1e6/c.seconds(), xxd.seconds()/c.seconds(), megabytes)
	}
	return nil
}
