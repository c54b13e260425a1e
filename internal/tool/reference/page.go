// Package reference writes the generated parts of the models' pages in docs/,
// from each model's settings, keys, indicators and command tables.
// Its test fails for a stale page, and
//
//	go test ./internal/tool/reference -update
//
// rewrites them.
package reference

import (
	"errors"
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

const (
	blockStart = "<!-- generated: reference"
	blockEnd   = "<!-- end generated -->"
)

// Fill returns page with each generated block regenerated, and the models that those blocks cover.
// An error begins with its line number.
func Fill(page string, known []*device.Model) (filled string, covered []*device.Model, err error) {
	newline := "\n"
	if strings.Contains(page, "\r\n") { // as Git checks it out on Windows
		newline = "\r\n"
	}
	var out strings.Builder
	number, openedAt := 0, 0
	for line := range strings.Lines(page) {
		number++
		marker := strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))
		names, starts := strings.CutPrefix(marker, blockStart)
		switch {
		case starts && openedAt != 0:
			return "", nil, unclosed(openedAt)
		case starts:
			models, err := find(strings.Fields(strings.TrimSuffix(names, "-->")), known)
			if err != nil {
				return "", nil, fmt.Errorf("%d: %w", number, err)
			}
			text, err := block(models)
			if err != nil {
				return "", nil, fmt.Errorf("%d: %w", number, err)
			}
			out.WriteString(line + strings.ReplaceAll("\n"+text, "\n", newline))
			covered, openedAt = append(covered, models...), number
		case marker == blockEnd || openedAt == 0:
			out.WriteString(line)
			openedAt = 0
		}
	}
	if openedAt != 0 {
		return "", nil, unclosed(openedAt)
	}
	return out.String(), covered, nil
}

func unclosed(line int) error { return fmt.Errorf("%d: the block has no %s", line, blockEnd) }

func find(names []string, known []*device.Model) (models []*device.Model, err error) {
	if len(names) == 0 {
		return nil, errors.New("the block names no model")
	}
	for _, name := range names {
		m, err := suggest.Find("model", name, known, func(m *device.Model) string { return m.Name })
		if err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	return models, nil
}
