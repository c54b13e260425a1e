package docs

import (
	"regexp"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// Prompt stands before each command of a console block.
const Prompt = "$ "

// A Block is a fenced block of code.
type Block struct {
	Place
	Language string
	// Marks are the words after the language, as NAME=VALUE or NAME="VALUE". Readers do not see them.
	Marks map[string]string
	Text  string
}

var mark = regexp.MustCompile(`([^\s=]+)(?:="([^"]*)"|=(\S*))?`)

func newBlock(place Place, info, text string) Block {
	language, marks, _ := strings.Cut(info, " ")
	b := Block{Place: place, Language: language, Marks: map[string]string{}, Text: text}
	for _, m := range mark.FindAllStringSubmatch(marks, -1) {
		b.Marks[m[1]] = m[2] + m[3]
	}
	return b
}

var commandLine = regexp.MustCompile(`(?m)^(\$|sudo|faceplate) `)

// HasCommands reports whether the block is for a shell, by its language or, without one, by its look.
func (b Block) HasCommands() bool {
	if b.Language == "" || b.Language == "text" {
		return commandLine.MatchString(b.Text)
	}
	return slices.Contains([]string{"console", "sh", "bash", "shell", "bat", "cmd", "powershell"}, b.Language)
}

// A Step is a command of a console block, with the output that the block shows for it.
type Step struct {
	Place
	Command string // empty for output that stands before the block's first command
	Output  string
}

// Steps splits a console block. A command takes as many lines as the shell would ask for.
func (b Block) Steps() (steps []Step) {
	place := b.Place
	for line := range strings.Lines(b.Text) {
		place.Line++
		command, prompted := strings.CutPrefix(line, Prompt)
		switch last := len(steps) - 1; {
		case last >= 0 && incomplete(steps[last].Command):
			steps[last].Command += line
		case prompted:
			steps = append(steps, Step{Place: place, Command: command})
		case last < 0:
			steps = append(steps, Step{Place: place, Output: line})
		default:
			steps[last].Output += line
		}
	}
	return steps
}

func incomplete(command string) bool {
	_, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	return syntax.IsIncomplete(err) || strings.HasSuffix(command, "\\\n")
}
