//go:build linux

package main

import (
	"errors"
	"fmt"
)

func startUp(w workspace) error {
	const rounds = 500
	empty, buildErr := w.buildGo(".", "./empty")
	file, err := w.save("empty.bin", nil)
	if err := errors.Join(buildErr, err); err != nil {
		return err
	}
	commands := []*command{
		newCommand("An empty Go program", empty),
		newCommand("`faceplate render kube` on an empty file", w.faceplate, "render", "kube", file),
	}
	if err := timeInTurns(rounds, commands...); err != nil {
		return err
	}
	heading("From start to end", "Median", "Times the empty program")
	for _, c := range commands {
		took, least := microseconds(median(c.times)), microseconds(median(commands[0].times))
		fmt.Printf("| %s | %.2f ms | %.1f |\n", c.name, took/1000, took/least)
	}
	return nil
}
