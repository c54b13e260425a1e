package install

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// Instruction tells the user how to make a file's panels start by themselves.
type Instruction struct {
	Text    string `json:"text"` // whole sentences that say where to type it and what it does
	Command string `json:"command"`
}

// Command returns the instruction for this system.
func Command(file string) Instruction {
	program, err := os.Executable()
	if err != nil {
		program = "faceplate"
	}
	if absolute, err := filepath.Abs(file); err == nil {
		file = absolute
	}
	switch runtime.GOOS {
	case "windows":
		return windowsCommand(program, file)
	case "darwin":
		return macCommand(program, file)
	}
	// sudo drops the variables that can move the state folder.
	state, _ := store.Dir("")
	if state == userStateDir(os.Getenv("HOME")) {
		state = ""
	}
	return linuxCommand(program, file, state)
}

func userStateDir(home string) string { return path.Join(home, ".local/state/faceplate") }

func linuxCommand(program, file, state string) Instruction {
	if program == "/usr/bin/faceplate" || program == "/usr/local/bin/faceplate" { // sudo looks only in such folders
		program = "faceplate"
	}
	command := fmt.Sprintf("sudo %s install %s", shellWord(program), shellWord(file))
	if state != "" {
		command += " --from-state " + shellWord(state)
	}
	return Instruction{
		Text: "Stop Faceplate with Ctrl-C in its terminal, and type this there. The panel then runs as a service, " +
			"with its EEPROM, and starts at every boot.",
		Command: command,
	}
}

// windowsCommand uses the Run key, which needs no administrator. A task made by schtasks would be
// ended after three days.
func windowsCommand(program, file string) Instruction {
	const runKey = `HKCU\Software\Microsoft\Windows\CurrentVersion\Run`
	// To cmd.exe each \" ends the quotes, so the paths stand outside them.
	escape := func(text string) string { return cmdSpecial().ReplaceAllString(text, "^$0") }
	return Instruction{
		Text: "Type this in a Command Prompt (not in PowerShell). The panel then starts, with its EEPROM, each time " +
			"you sign in. It runs for as long as its window stays open.",
		Command: fmt.Sprintf(`reg add %s /f /v %s /d "\"%s\" serve \"%s\""`,
			runKey, label(file), escape(program), escape(file)),
	}
}

func macCommand(program, file string) Instruction {
	var agent bytes.Buffer
	encoder := json.NewEncoder(&agent)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(struct { // It cannot fail with these types.
		Label            string
		ProgramArguments []string
		KeepAlive        bool
	}{label(file), []string{program, "serve", file}, true})
	const folder = "~/Library/LaunchAgents"
	return Instruction{
		Text: "Stop Faceplate with Ctrl-C in its terminal, and type this there. The panel then starts, with its " +
			"EEPROM, at once and each time you log in.",
		Command: fmt.Sprintf("mkdir -p %s && printf %%s %s | plutil -convert xml1 -o %[3]s - && "+
			"launchctl bootstrap gui/$(id -u) %[3]s",
			folder, shellWord(strings.TrimSpace(agent.String())), folder+"/"+label(file)+".plist"),
	}
}

var (
	cmdSpecial = lazy.Regexp(`[&|<>^%]`)
	notInLabel = lazy.Regexp(`[^\pL\pN_.-]`)
	plainWord  = lazy.Regexp(`^[\pL\pN_./:+@-]+$`)
)

// label names the entry after the file, so that a second file does not replace the first.
func label(file string) string {
	name := file[strings.LastIndexAny(file, `/\`)+1:]
	return "faceplate." + notInLabel().ReplaceAllString(strings.TrimSuffix(name, ".toml"), "_")
}

// shellWord quotes text for a POSIX shell, if it needs that.
func shellWord(text string) string {
	if plainWord().MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
