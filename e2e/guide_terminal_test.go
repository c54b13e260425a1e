//go:build e2e

package e2e

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/docs"
)

var otherMachine = regexp.MustCompile(`\b(?:tcp|rfc2217|mqtts?|https?|wss?)://([\w.-]+)`)

// start types a command. If keepState is set, later commands get its folder and variables.
func (g *guide) start(step docs.Step, keepState bool) *terminal {
	g.t.Helper()
	g.reservePorts(g.t, step.Command)
	command := g.actual(step.Command)
	for _, m := range otherMachine.FindAllStringSubmatch(command, -1) {
		if m[1] != "127.0.0.1" && m[1] != "localhost" {
			g.t.Fatalf("%v: %s is another machine; replace it in the test", step.Place, m[0])
		}
	}
	script := "set -a\n"
	if keepState {
		script += `trap '{ echo "(exit $?)" >&3; declare -px; echo "cd ${PWD@Q}"; } 3>"$0.status" >"$0"' EXIT` + "\n"
	}
	script += `source "$0"; [ ! -e "$0.status" ] || source "$0.status"` + "\n" + command
	// A test that was started in the background would pass on that Ctrl-C is ignored.
	cmd := exec.Command("env", "--default-signal=INT", "bash", "-c", script, g.stateFile)
	term := &terminal{g: g, step: step, cmd: cmd, exited: make(chan struct{})}
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = g.home, g.env, &term.printed, &term.printed
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	must(g.t, cmd.Start())
	go func() {
		_ = cmd.Wait()
		close(term.exited)
	}()
	g.t.Cleanup(func() {
		term.signal(syscall.SIGKILL)
		<-term.exited
	})
	return term
}

// terminal is a command that has been typed.
type terminal struct {
	g       *guide
	step    docs.Step
	cmd     *exec.Cmd
	printed await.Buffer
	matched int // how many lines of the output the page has accounted for
	exited  chan struct{}

	interrupted bool
}

// output returns what the command has printed so far, with the page's names for paths and ports.
func (term *terminal) output() string { return term.g.shown(term.printed.String()) }

func (term *terminal) hasExited() bool {
	select {
	case <-term.exited:
		return true
	default:
		return false
	}
}

func (term *terminal) signal(signal syscall.Signal) {
	if !term.hasExited() {
		_ = syscall.Kill(-term.cmd.Process.Pid, signal)
	}
}

func (term *terminal) fail(place docs.Place, format string, args ...any) {
	term.g.t.Fatalf("%v: %s\n$ %s\n%s",
		place, fmt.Sprintf(format, args...), strings.TrimSpace(term.step.Command), term.output())
}

// compileTime is the extra time for a go command, which may find its caches empty on a busy machine.
const compileTime = 5 * time.Minute

// poll waits until done reports true, and returns false if it gives up.
func (term *terminal) poll(done func() bool) bool {
	deadline := time.Now()
	if strings.HasPrefix(term.step.Command, "go ") {
		deadline = deadline.Add(compileTime)
	}
	for !await.Poll(done) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

func (term *terminal) wait() {
	if !term.poll(term.hasExited) {
		term.fail(term.step.Place, "the command does not end")
	}
}

func (term *terminal) wantStatus(want int) {
	term.wait()
	if got := term.cmd.ProcessState.ExitCode(); got != want {
		term.fail(term.step.Place, "the exit status is %d, want %d", got, want)
	}
}

func (term *terminal) wantOutput() {
	term.wait()
	if !outputMatches(term.step.Output, term.output()) {
		term.fail(term.step.Place, "the page shows\n%sbut the output is", term.step.Output)
	}
}

// interrupt presses Ctrl-C. A command that has ended by itself must have succeeded.
func (term *terminal) interrupt() {
	if term.hasExited() && !term.interrupted {
		term.wantStatus(0)
	}
	term.interrupted = true
	term.signal(syscall.SIGINT)
	term.wait()
}

const controlC = "^C"

// watch waits for each line that a step shows of a running command.
func (term *terminal) watch(step docs.Step) {
	for _, want := range outputLines(step.Output) {
		if want == controlC {
			term.interrupt()
			continue
		}
		found := want == anything
		term.poll(func() bool {
			exited := term.hasExited()
			found = found || term.findLine(want)
			return found || exited
		})
		if !found {
			term.fail(step.Place, "the command does not print %q", want)
		}
	}
}

// findLine looks for a line after the one that it found last.
func (term *terminal) findLine(want string) bool {
	lines := strings.Split(term.printed.String(), "\n")
	for i := term.matched; i < len(lines)-1; i++ {
		term.g.learnDefaultAddress(want, lines[i])
		if outputMatches(want, term.g.shown(lines[i])) {
			term.matched = i + 1
			return true
		}
	}
	return false
}
