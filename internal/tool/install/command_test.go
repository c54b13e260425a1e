package install

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

func TestCommandsForEachSystem(t *testing.T) {
	for _, c := range []struct {
		got  Instruction
		want string
	}{
		{linuxCommand("/usr/bin/faceplate", "/home/pat/press.toml", ""), "sudo faceplate install /home/pat/press.toml"},
		{linuxCommand("/home/pat/go/bin/faceplate", "/a b/c.toml", "/s"),
			"sudo /home/pat/go/bin/faceplate install '/a b/c.toml' --from-state /s"},
		{windowsCommand(`C:\Program Files\faceplate.exe`, `C:\R&D\press 1.toml`),
			`Run /f /v faceplate.press_1 /d "\"C:\Program Files\faceplate.exe\" serve \"C:\R^&D\press 1.toml\""`},
		{macCommand("/bin/faceplate", "/press.toml"), `"ProgramArguments":["/bin/faceplate","serve","/press.toml"]`},
	} {
		if !strings.Contains(c.got.Command, c.want) {
			t.Errorf("got  %s\nwant %s", c.got.Command, c.want)
		}
	}
}

func TestAShellReadsAQuotedWordBack(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no POSIX shell")
	}
	for _, word := range []string{"", "a b", "pat's", `$HOME "x" \ *`, "~", "Säge", "a\nb"} {
		got, err := exec.Command("sh", "-c", "printf %s. "+shellWord(word)).Output()
		if err != nil || string(got) != word+"." {
			t.Errorf("%q came back as %q, %v", word, got, err)
		}
	}
}
