// Package script runs .panel files, for the test command and for each family's own cases. A script
// sends bytes and presses keys, and checks the screen and the replies. It drives a [device.Device]
// directly on virtual time, so waiting costs nothing. docs/reference/scripts.md describes the syntax.
package script

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Extension identifies the scripts in a folder.
const Extension = ".panel"

// These limit a script's size and each of its waits.
const (
	MaxSize = 64 << 20 // bytes in a file
	MaxWait = 48 * time.Hour
)

// Runner runs scripts. A script can use only the models in Models.
type Runner struct {
	Models []*device.Model
	// Trace, if set, is called with each token that a case sends. It must not retain the token.
	Trace func(*device.Model, *wire.Token)
	// Note, if set, is called with each remark on a file that a case's settings name.
	Note func(string)
}

// Result is the outcome of a case, or of a file or folder that has no case or cannot be read.
type Result struct {
	File  string
	Line  int    // where the case starts; 0 for a whole file or folder
	Title string // its first line
	// Failure is "" if the case passed. Otherwise it is the report, which starts with the file and
	// line.
	Failure string
}

// Run runs each file, and the scripts in and below each folder in the order of
// their names.
func (r Runner) Run(paths ...string) iter.Seq[Result] {
	return func(yield func(Result) bool) {
		for _, path := range paths {
			for file, err := range find(path) {
				var text string
				if err == nil {
					text, err = textfile.Read(file, MaxSize)
				}
				if err != nil {
					if !yield(unreadable(file, err)) {
						return
					}
					continue
				}
				for result := range r.RunText(file, text) {
					if !yield(result) {
						return
					}
				}
			}
		}
	}
}

// RunText runs a script as if it had been read from file.
func (r Runner) RunText(file, text string) iter.Seq[Result] {
	return func(yield func(Result) bool) {
		var current *testCase
		number := 0
		for raw := range strings.Lines(text) {
			number++
			l := newLine(number, raw)
			if l.verb == "" {
				continue
			}
			if current == nil || strings.EqualFold(l.verb, deviceVerb) {
				if current != nil && !yield(current.result) {
					return
				}
				current = &testCase{runner: r, result: Result{File: file, Line: number, Title: shorten(l.text)}}
			}
			current.execute(l)
		}
		if current == nil {
			failure := sanitize(file + ":1: the script holds no case: begin one with " + deviceForm)
			yield(Result{File: file, Line: 1, Failure: failure})
			return
		}
		yield(current.result)
	}
}

func unreadable(path string, err error) Result {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("%s: %w", path, inner.Err)
	}
	return Result{File: path, Failure: sanitize(err.Error())}
}

// find yields path if it is a file, and otherwise the scripts below it. A folder that cannot be
// read is yielded with its error.
func find(path string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			yield(path, err)
			return
		}
		var files []string
		errs := map[string]error{}
		// The trailing separator makes WalkDir follow path if that is a symlink.
		_ = filepath.WalkDir(path+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
			if err != nil || isScript(entry) {
				files, errs[name] = append(files, name), err
			}
			return nil
		})
		if len(files) == 0 {
			yield(path, fmt.Errorf("%s: the folder holds no *%s file", path, Extension))
		}
		slices.Sort(files)
		for _, file := range files {
			if !yield(file, errs[file]) {
				return
			}
		}
	}
}

// isScript reports whether entry is a script. It skips hidden files, such as those that editors and
// macOS leave.
func isScript(entry fs.DirEntry) bool {
	name := entry.Name()
	return !entry.IsDir() && !strings.HasPrefix(name, ".") && strings.EqualFold(filepath.Ext(name), Extension)
}
