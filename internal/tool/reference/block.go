package reference

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
)

// block returns the Markdown reference of the models that share a page.
func block(models []*device.Model) (string, error) {
	keys, err := keypads(models)
	if err != nil {
		return "", err
	}
	return overview(models) + settings(models) + keys + indicators(models) + commands(models), nil
}

func overview(models []*device.Model) string {
	var rows [][]string
	for _, m := range models {
		size := fmt.Sprintf("%d × %d", m.Rows, m.Cols)
		rows = append(rows, []string{code(m.Name), prose(m.Title), size, prose(m.Aux)})
	}
	return section("Models", "", []string{"Model", "Panel", "Rows × columns", "Second port (`--aux`)"}, rows)
}

func settings(models []*device.Model) string {
	var u rowSet
	anyStored := false
	for _, m := range models {
		for _, s := range m.Settings {
			values, stored := code(s.Values...), ""
			if s.Hint != "" {
				values = prose(s.Hint)
			}
			if s.Stored {
				stored, anyStored = "yes", true
			}
			u.add(m.Name, code(s.Name), values, code(s.Default), stored, prose(s.Doc))
		}
	}
	header := []string{"Setting", "Values", "Default", "In EEPROM", "Meaning", "Models"}
	intro := "To change a setting, add `--set NAME=VALUE` to the command.\n"
	if anyStored {
		intro += "A setting that is in the [EEPROM](../reference/state.md) keeps its value when Faceplate restarts.\n"
	}
	return section("Settings", intro+"\n", header, u.withModels(len(models)))
}

func indicators(models []*device.Model) string {
	var u rowSet
	for _, m := range models {
		for _, in := range m.Indicators {
			u.add(m.Name, code(in.Name), code(Span(in.Values)...), prose(in.Doc))
		}
	}
	const intro = "An indicator reports a part of the panel's state other than its text. The views show the\n" +
		"indicators, and a [script](../reference/scripts.md) can check them.\n\n"
	return section("Indicators", intro, []string{"Indicator", "Values", "Meaning", "Models"}, u.withModels(len(models)))
}
