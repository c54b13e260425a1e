package cli

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"faceplate": func() { os.Exit(Main()) },
		// This one stops as soon as it has started.
		"faceplate-briefly": func() {
			ctx, stop := context.WithCancel(context.Background())
			stop()
			os.Exit(run(ctx))
		},
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("XDG_STATE_HOME", env.WorkDir+"/state")
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "starts": starts, "bytes": writeBytes,
		},
	})
}

// exits N PROGRAM ARG... runs a program and checks its exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", status, args[0])
	}
}

// starts ARG... starts a foreground command and stops it.
func starts(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(ts.Exec("faceplate-briefly", append(args, "--http", "off")...))
}

// bytes FILE NOTATION... writes a file from byte notation.
func writeBytes(ts *testscript.TestScript, _ bool, args []string) {
	chunks, err := wire.ParseNotation(strings.Join(args[1:], " "))
	ts.Check(err)
	var data []byte
	for _, c := range chunks {
		data = append(data, c.Data...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o600))
}

func TestEachCommandHasAnExampleAndASectionInTheDocs(t *testing.T) {
	page, err := os.ReadFile("../../docs/reference/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	var check func(*cobra.Command)
	check = func(cmd *cobra.Command) {
		if cmd.Example == "" {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		if !strings.Contains(string(page), cmd.CommandPath()) {
			t.Errorf("docs/reference/commands.md lacks %s", cmd.CommandPath())
		}
		if cmd.Name() != "completion" {
			for _, sub := range cmd.Commands() {
				check(sub)
			}
		}
	}
	check(newRoot())
}
