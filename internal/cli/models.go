package cli

import (
	"encoding/json"
	"io"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
)

// modelInfo describes a configured model. Its JSON fields are public and must not change.
type modelInfo struct {
	Name       string             `json:"name"`
	Family     string             `json:"family"`
	Title      string             `json:"title"`
	Rows       int                `json:"rows"`
	Cols       int                `json:"cols"`
	Settings   []settingInfo      `json:"settings"`
	Keys       []device.Key       `json:"keys"`
	Indicators []device.Indicator `json:"indicators"`
	Aux        string             `json:"aux,omitempty"`
	Wiring     device.Pinout      `json:"wiring,omitzero"`
}

type settingInfo struct {
	Name    string   `json:"name"`
	Values  []string `json:"values,omitempty"`
	Hint    string   `json:"hint,omitempty"`
	Default string   `json:"default"`
	Value   string   `json:"value"`
	Stored  bool     `json:"stored"`
	Doc     string   `json:"doc"`
}

func newModels() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "models [MODEL]",
		Short: "List the models, or one model's settings, keys, indicators and wiring",
		Long: `List the models. With a model, show its settings, keypad, indicators, second
port and wiring. --set shows it as those settings make it, such as with another keypad.`,
		Example: `  faceplate models
  faceplate models MODEL --set timing=real
  faceplate models --format json`,
		Args: takes(0, 1),
	}
	settings := addSettings(cmd)
	format := addChoice(cmd, "format", "how to print the result", "text", "json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		out, asJSON := cmd.OutOrStdout(), format.value == "json"
		if len(args) == 0 {
			if len(settings.assignments) > 0 {
				return usagef("--set needs a model: %s", cmd.UseLine())
			}
			list, err := describeModels()
			if err != nil {
				return err
			}
			return printModels(out, asJSON, list, modelList(list))
		}
		config, err := settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		info := describeModel(config)
		return printModels(out, asJSON, info, modelText(info))
	}
	return cmd
}

func printModels[T modelInfo | []modelInfo](out io.Writer, asJSON bool, info T, text string) error {
	if !asJSON {
		_, err := io.WriteString(out, text)
		return err
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(info)
}

func describeModels() (list []modelInfo, err error) {
	for _, m := range catalog.Models() {
		config, err := m.Configure("")
		if err != nil {
			return nil, err
		}
		list = append(list, describeModel(config))
	}
	return list, nil
}

func describeModel(config device.Config) modelInfo {
	m := config.Model()
	rows, cols := config.Size()
	info := modelInfo{
		Name: m.Name, Family: m.Family, Title: m.Title, Rows: rows, Cols: cols, Aux: m.Aux, Wiring: m.Wiring,
		Keys:       append([]device.Key{}, config.Keys()...), // [] in JSON, never null
		Indicators: append([]device.Indicator{}, m.Indicators...),
	}
	for _, s := range m.Settings {
		info.Settings = append(info.Settings, settingInfo{
			Name: s.Name, Values: s.Values, Hint: s.Hint, Default: s.Default,
			Value: string(config.Get(s.Name)), Stored: s.Stored, Doc: s.Doc,
		})
	}
	return info
}
