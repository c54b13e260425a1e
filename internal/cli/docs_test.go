package cli

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"mvdan.cc/sh/v3/syntax"

	"github.com/faceplate-hmi/faceplate/internal/testkit/docs"
)

func TestTheDocsUseCommandsAndFlagsThatExist(t *testing.T) {
	checked := 0
	for _, page := range docs.Pages(t) {
		if strings.HasPrefix(page.Path, "e2e/") {
			continue // The sample guide there has a wrong command on purpose.
		}
		for _, step := range commandsOf(page) {
			calls, err := faceplateCalls(step.Command)
			if err != nil {
				t.Errorf("%v: the shell cannot read this: %v", step.Place, err)
			}
			for _, args := range calls {
				checked++
				err := checkCall(args)
				if err != nil {
					t.Errorf("%v: faceplate %s: %v", step.Place, strings.Join(args, " "), err)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("the docs have no commands")
	}
}

func TestCheckCall(t *testing.T) {
	for command, valid := range map[string]bool{
		`date | sudo faceplate show kube --line "$PORT" # --no`:  true,
		"faceplate messages push MODEL FILE [--dry-run]":         true,
		"faceplate --version":                                    true,
		"faceplate completion SHELL":                             true,
		"faceplate rnu kube":                                     false,
		"faceplate messages shove":                               false,
		"go run ./cmd/faceplate run kube \\\n --lien=/dev/ttyS0": false,
		"echo $(./faceplate models [--nothing])":                 false,
	} {
		calls, err := faceplateCalls(command)
		if err != nil || len(calls) != 1 || (checkCall(calls[0]) == nil) != valid {
			t.Errorf("%s: the calls are %q (%v), and valid should be %v", command, calls, err, valid)
		}
	}
}

// commandsOf returns the commands in a page's blocks and in its sentences.
func commandsOf(page docs.Page) (steps []docs.Step) {
	for _, block := range page.Blocks {
		steps = append(steps, shellSteps(block)...)
	}
	for _, span := range page.Spans {
		if strings.HasPrefix(strings.TrimPrefix(span.Text, "sudo "), "faceplate ") {
			steps = append(steps, docs.Step{Place: span.Place, Command: span.Text})
		}
	}
	return steps
}

func shellSteps(block docs.Block) []docs.Step {
	switch {
	case block.Language == "console" || block.Language == "" && strings.HasPrefix(block.Text, docs.Prompt):
		return block.Steps()
	case block.Language == "sh" || block.Language == "bash" || block.Language == "" && block.HasCommands():
		return []docs.Step{{Place: block.Place, Command: block.Text}}
	}
	return nil
}

// faceplateCalls returns the arguments of each call of faceplate in a shell script.
func faceplateCalls(script string) (calls [][]string, err error) {
	file, err := syntax.NewParser().Parse(strings.NewReader(script), "")
	if err != nil {
		return nil, err
	}
	syntax.Walk(file, func(node syntax.Node) bool {
		call, ok := node.(*syntax.CallExpr)
		if !ok {
			return true
		}
		var words []string
		for _, word := range call.Args {
			// A usage line puts what is optional in brackets.
			words = append(words, strings.Trim(script[word.Pos().Offset():word.End().Offset()], "[]"))
		}
		for len(words) > 0 && slices.Contains([]string{"sudo", "exec", "go", "run"}, words[0]) {
			words = words[1:]
		}
		if len(words) > 0 && path.Base(words[0]) == "faceplate" {
			calls = append(calls, words[1:])
		}
		return true
	})
	return calls, nil
}

// checkCall checks the names of a command and its flags. The values may be placeholders.
func checkCall(args []string) error {
	root := newRoot()
	root.InitDefaultHelpCmd()
	cmd, args, err := root.Find(args)
	if err != nil {
		return err
	}
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	err = cmd.Flags().ParseAll(args, func(*pflag.Flag, string) error { return nil })
	word := cmd.Flags().Arg(0)
	placeholder := word == strings.ToUpper(word)
	if err == nil && cmd.HasSubCommands() && !placeholder {
		return fmt.Errorf("%s has no command %s", cmd.CommandPath(), word)
	}
	return err
}
