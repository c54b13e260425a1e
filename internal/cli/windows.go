package cli

// This file does what Windows leaves to each program: a start by double click, and wildcards.
// It has no build constraint, so that it is tested on every system.

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// runFromExplorer runs a program that Explorer has started, in a window that closes when it ends.
// A double click runs setup, and so does a config file that is dropped on the program.
func runFromExplorer(args []string, keyboard io.Reader, window io.Writer, run func(args []string) int) int {
	status := exitFailed
	args, err := explorerArgs(args)
	if err == nil {
		status = run(args)
	} else {
		fmt.Fprintf(window, "faceplate: %v\n", err)
	}
	if status != exitOK {
		fmt.Fprint(window, "\nPress Enter to close this window.")
		_, _ = bufio.NewReader(keyboard).ReadString('\n')
	}
	return status
}

func explorerArgs(args []string) ([]string, error) {
	switch {
	case len(args) == 1 && strings.EqualFold(filepath.Ext(args[0]), ".toml"):
		return []string{"setup", args[0]}, nil
	case len(args) > 0: // a shortcut, or the start at sign-in
		return args, nil
	}
	// The program's own folder may be read-only, or a temporary one for a zip file.
	home, err := os.UserHomeDir()
	if err != nil {
		return nil, err
	}
	const folderMode = 0o750
	folder := filepath.Join(home, "Faceplate")
	return []string{"setup", filepath.Join(folder, "faceplate.toml")}, os.MkdirAll(folder, folderMode)
}

// takesFiles matches the usage line of a command whose arguments are files, apart from a model.
var takesFiles = lazy.Regexp(`\b(FILE|SCRIPT|CONFIG)\b`)

// expandWildcardsIn makes cmd and its subcommands expand * and ? in file arguments, as a Unix shell would have.
func expandWildcardsIn(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		expandWildcardsIn(sub)
	}
	if !takesFiles().MatchString(cmd.Use) {
		return
	}
	check, run := cmd.Args, cmd.RunE
	cmd.Args = func(cmd *cobra.Command, args []string) error { return check(cmd, expandWildcards(args)) }
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		for _, arg := range args {
			// Windows itself would call such a pattern an invalid name.
			if matches, isPattern := matchWildcards(arg); isPattern && len(matches) == 0 {
				return fmt.Errorf("no file matches %s", arg)
			}
		}
		return run(cmd, expandWildcards(args))
	}
}

// expandWildcards replaces each pattern with the files that match it. One that matches none stays.
func expandWildcards(args []string) (expanded []string) {
	for _, arg := range args {
		matches, _ := matchWildcards(arg)
		if len(matches) == 0 {
			matches = []string{arg}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

func matchWildcards(arg string) (matches []string, isPattern bool) {
	volume := filepath.VolumeName(arg) // it may be \\?\C:
	path := arg[len(volume):]
	if !strings.ContainsAny(path, "*?") {
		return nil, false
	}
	matches, _ = filepath.Glob(volume + windowsPattern(path)) // the pattern is well formed
	return matches, true
}

// windowsPattern spells a pattern for [filepath.Glob] so that, as on Windows, a bracket stands for
// itself and the letter case does not matter.
func windowsPattern(path string) string {
	parts := strings.Split(filepath.ToSlash(path), "/")
	for i, part := range parts {
		if !strings.ContainsAny(part, "*?[") {
			continue
		}
		var pattern strings.Builder
		for _, r := range part {
			if r == '[' || unicode.IsLetter(r) {
				fmt.Fprintf(&pattern, "[%c%c]", unicode.ToLower(r), unicode.ToUpper(r))
			} else {
				pattern.WriteRune(r)
			}
		}
		parts[i] = pattern.String()
	}
	return filepath.FromSlash(strings.Join(parts, "/"))
}
