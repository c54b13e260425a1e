// Package script runs .panel files: conversations with a panel, on virtual time.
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

// Extension marks the scripts in a folder.
const Extension = ".panel"

// The limits of a script.
const (
	MaxSize = 64 << 20 // bytes in a file
	MaxWait = 48 * time.Hour
)

// Runner runs scripts. Its zero value knows no model.
type Runner struct {
	Models []*device.Model
	// Trace, if set, gets each token that a case's host sends. It must not keep it.
	Trace func(*device.Model, *wire.Token)
}

// Result is the outcome of a case, or of a file or folder that yields none.
type Result struct {
	File  string
	Line  int    // where the case starts; 0 for a whole file or folder
	Title string // its first line
	// Failure is "" if it passed, and otherwise the report, which begins with the place.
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
		var current *session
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
				current = &session{runner: r, result: Result{File: file, Line: number, Title: brief(l.text)}}
			}
			current.execute(l)
		}
		if current == nil {
			yield(Result{File: file, Line: 1, Failure: harmless(file + ":1: the script holds no case: begin one with " + deviceForm)})
			return
		}
		yield(current.result)
	}
}

func unreadable(path string, err error) Result {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("%s: %w", path, inner.Err)
	}
	return Result{File: path, Failure: harmless(err.Error())}
}

// find yields path if it is a file, or else the scripts below it, with the
// folders that could not be read.
func find(path string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			yield(path, err)
			return
		}
		var files []string
		faults := map[string]error{}
		// The separator makes the walk enter a path that is a symlink.
		_ = filepath.WalkDir(path+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
			if err != nil || isScript(entry) {
				files, faults[name] = append(files, name), err
			}
			return nil
		})
		if len(files) == 0 {
			yield(path, fmt.Errorf("%s: the folder holds no *%s file", path, Extension))
		}
		slices.Sort(files)
		for _, file := range files {
			if !yield(file, faults[file]) {
				return
			}
		}
	}
}

// isScript passes over hidden files, such as those that editors and macOS leave.
func isScript(entry fs.DirEntry) bool {
	return !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") && strings.EqualFold(filepath.Ext(entry.Name()), Extension)
}
