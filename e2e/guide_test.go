//go:build e2e

package e2e

// This file runs the commands of the README and the guides, so that they cannot go stale. Each
// page has a file guide_NAME_test.go, whose test calls newGuide, supplies what the page takes for
// granted, and calls follow.
//
// Commands stand in ```console blocks, each after "$ " and above what it prints. They run in bash
// from the top of the page to its end, starting in an empty home folder. A cd or a variable lasts.
// A command must exit with 0 and print just what is shown, on standard output and standard error
// together. "..." stands for anything within a line, or on a line of its own for any lines.
// Blanks at the end of a line and empty lines at the end of the output do not count.
//
// Marks after a block's language change that:
//
//	file=NAME      The reader saves this block, of any language, as a file.
//	status=N       The block's last command exits with N. A following "$ echo $?" does as well.
//	terminal=NAME  The block's last command keeps running in a terminal of that name. The test
//	               goes on when the lines shown have come in that order, with any others between
//	               them. A later block for that terminal may begin with more of its output. A line
//	               "^C" stops the command, and so does the next command in that terminal.
//	skip="REASON"  The block cannot run in a test. Every other block of commands must run.
//
// Tests run side by side, so each gets its own /home/you, /tmp/, /dev/ttyUSB0, /dev/ttyUSB1 and
// ports of 127.0.0.1 or localhost. These are replaced in commands and files, and back again in the
// output. Faceplate picks its default HTTP port itself, so a page must show a running command print
// 127.0.0.1:8080 before it uses that address. No command may name another machine.

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/docs"
)

// guide is one reader who follows a page.
type guide struct {
	t    *testing.T
	page docs.Page
	// home is the folder in which the reader starts, and clone is the repository. A page that needs
	// the clone gets it with replace("~/faceplate", clone), and must not write to it.
	home, clone string
	// cables has the far ends of /dev/ttyUSB0 and /dev/ttyUSB1, where a test can play the machine.
	cables map[string]*cable
	standIns

	env       []string
	stateFile string // carries the folder, the variables and $? from one command to the next
	terminals map[string]*terminal
	hooks     []hook
}

// newGuide reads the page at a path from the root of the repository.
func newGuide(t *testing.T, path string) *guide {
	t.Parallel()
	return readGuide(t, path)
}

// readGuide is newGuide for a test that is already parallel, as useBrowser makes it.
func readGuide(t *testing.T, path string) *guide {
	dir := t.TempDir()
	g := &guide{
		t: t, page: docs.Read(t, path), home: dir + "/home", clone: docs.Root(t), stateFile: dir + "/state",
		cables: map[string]*cable{}, standIns: standIns{}, terminals: map[string]*terminal{},
	}
	for _, folder := range []string{"home", "tmp", "dev", "bin"} {
		must(t, os.Mkdir(filepath.Join(dir, folder), 0o755))
	}
	g.replace("/home/you", g.home)
	g.replace("/tmp/", dir+"/tmp/")
	for _, port := range []string{"/dev/ttyUSB0", "/dev/ttyUSB1"} {
		g.cables[port] = newCable(t)
		g.replace(port, dir+port)
		must(t, os.Symlink(g.cables[port].port, dir+port))
	}
	program, err := filepath.Abs(binary)
	must(t, err)
	must(t, os.Symlink(program, dir+"/bin/faceplate"))
	must(t, os.Symlink("/usr/bin/python3", dir+"/bin/python3")) // Debian's has pyserial.
	must(t, os.WriteFile(g.stateFile, nil, 0o600))

	// Without DISPLAY no browser opens. Go keeps its caches and settings, which a new home would hide.
	g.env = []string{"HOME=" + g.home, "PATH=" + dir + "/bin:" + os.Getenv("PATH"), "LANG=C.UTF-8"}
	// A reader's new module has no go.sum, so Go would ask the checksum database even about cached modules.
	g.env = append(g.env, "GOSUMDB=off")
	names := []string{"GOPATH", "GOMODCACHE", "GOCACHE", "GOFLAGS", "GOPROXY", "CGO_ENABLED"}
	values, err := exec.Command("go", append([]string{"env"}, names...)...).Output()
	must(t, err)
	for i, value := range strings.Split(string(values), "\n")[:len(names)] {
		g.env = append(g.env, names[i]+"="+value)
	}
	return g
}

// plugIn puts an emulated panel on /dev/ttyUSB0 or /dev/ttyUSB1, in place of a real one.
func (g *guide) plugIn(port, model string, args ...string) *running {
	g.t.Helper()
	must(g.t, os.Remove(g.actual(port)))
	return run(g.t, model, append(args, "--line", "pty:"+g.actual(port))...)
}

// save writes a file. A relative name starts from the reader's current folder.
func (g *guide) save(name, content string) {
	g.t.Helper()
	g.shell(fmt.Sprintf("install -D -m 644 /dev/stdin %s <<'END OF FILE'\n%s\nEND OF FILE",
		name, strings.TrimSuffix(content, "\n")))
}

// shell runs a command that the page does not show.
func (g *guide) shell(command string) {
	g.t.Helper()
	g.start(docs.Step{Place: docs.Place{Path: g.page.Path}, Command: command}, true).wantStatus(0)
}

type moment int

const (
	beforeCommand moment = iota
	duringCommand
	afterCommand
)

// A hook acts once, at the first command that contains its text. Two hooks with the same text and
// moment take the first two such commands.
type hook struct {
	when moment
	text string
	act  func(*terminal)
}

// before acts before a command is typed.
func (g *guide) before(text string, act func()) {
	g.hooks = append(g.hooks, hook{beforeCommand, text, func(*terminal) { act() }})
}

// during acts when a command has started, and before its output is checked.
func (g *guide) during(text string, act func(*terminal)) {
	g.hooks = append(g.hooks, hook{duringCommand, text, act})
}

// after acts when a command has printed what its block shows.
func (g *guide) after(text string, act func()) {
	g.hooks = append(g.hooks, hook{afterCommand, text, func(*terminal) { act() }})
}

func (g *guide) runHook(when moment, step docs.Step, term *terminal) {
	i := slices.IndexFunc(g.hooks, func(h hook) bool {
		return h.when == when && strings.Contains(step.Command, h.text)
	})
	if i >= 0 {
		act := g.hooks[i].act
		g.hooks = slices.Delete(g.hooks, i, i+1)
		act(term)
	}
}

// follow does what the page says.
func (g *guide) follow() {
	for _, block := range g.page.Blocks {
		for name, value := range block.Marks {
			if !slices.Contains([]string{"file", "status", "terminal", "skip"}, name) || value == "" {
				g.t.Fatalf("%v: the mark %q is unknown or has no value", block.Place, name)
			}
		}
		switch {
		case block.Marks["skip"] != "":
		case block.Marks["file"] != "":
			g.save(block.Marks["file"], block.Text)
		case block.Language == "console":
			g.followBlock(block)
		case block.HasCommands():
			g.t.Errorf(`%v: make this a console block, or mark it with skip="REASON"`, block.Place)
		}
	}
	for _, h := range g.hooks {
		g.t.Errorf("%s: the test waits for a command with %q, and there is none", g.page.Path, h.text)
	}
	for _, term := range g.terminals {
		term.interrupt()
	}
}

func (g *guide) followBlock(block docs.Block) {
	name, steps := block.Marks["terminal"], block.Steps()
	for i, step := range steps {
		term, last := g.terminals[name], i == len(steps)-1
		if step.Command == "" {
			if term == nil {
				g.t.Fatalf("%v: this output belongs to no command", step.Place)
			}
			term.watch(step)
			continue
		}
		if term != nil {
			term.interrupt()
		}
		keepsRunning := last && name != "" || strings.Contains("\n"+step.Output, "\n"+controlC)
		g.runHook(beforeCommand, step, nil)
		term = g.start(step, !keepsRunning)
		g.runHook(duringCommand, step, term)
		switch {
		case keepsRunning:
			g.terminals[cmp.Or(name, step.String())] = term
			term.watch(step)
		case last:
			status, err := strconv.Atoi(cmp.Or(block.Marks["status"], "0"))
			must(g.t, err)
			term.wantStatus(status)
		case steps[i+1].Command != "echo $?\n":
			term.wantStatus(0)
		}
		if !keepsRunning {
			term.wantOutput()
		}
		g.runHook(afterCommand, step, term)
	}
}
