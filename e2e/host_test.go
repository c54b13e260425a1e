//go:build e2e

package e2e

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
)

// succeeds runs a command to its end, and returns its standard output.
func succeeds(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command(binary, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", args, err, out, &stderr)
	}
	return string(out)
}

func TestShowDrivesEveryModel(t *testing.T) {
	for _, m := range catalog.Models() {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			panel := run(t, m.Name, "--set", "timing=real")
			if m.Glass == device.SevenSegment {
				succeeds(t, "show", m.Name, "--line", panel.line, "12.50")
				panel.awaitRow(t, 0, "    12.50")
				return
			}
			succeeds(t, "show", m.Name, "--line", panel.line, "Café 5 €", "a\x1b@b")
			want := "Cafe 5 EUR"
			switch {
			case m.Name == "vt100":
				want = "Café 5 €"
			case m.FactoryROM() == "western", slices.Contains([]string{"kube", "ba63", "pole", "cfa635"}, m.Name):
				want = "Café 5 EUR"
			}
			panel.awaitRow(t, 0, want)
			panel.awaitRow(t, 1, "a?@b")
		})
	}
}

func TestShowFollowsItsInput(t *testing.T) {
	panel := run(t, "qterm2", "--line", "tcp-listen://127.0.0.1:0")
	cmd := exec.Command(binary, "show", "qterm2", "--line", panel.line)
	in, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	for _, text := range []string{"12:00:00", "12:00:01"} {
		_, err := io.WriteString(in, text+"\n")
		must(t, err)
		panel.awaitRow(t, 0, text)
	}
	must(t, in.Close())
	must(t, cmd.Wait())
}

func TestSendPrintsTheReply(t *testing.T) {
	for _, c := range []struct{ model, setting, bytes, want string }{
		{"qterm2", "timing=real", `ESC "IBD" ESC "X"`, `"BD"`},
		{"qtp-c2", "mode=master-slave", `@0x80 "Hi"`, "0xFF"},
	} {
		panel := run(t, c.model, "--set", c.setting)
		got := succeeds(t, "send", c.model, "--line", panel.line, "--set", c.setting, "--wait-reply", "2s", c.bytes)
		if got != c.want+"\n" {
			t.Errorf("%s: printed %q, want %s", c.model, got, c.want)
		}
	}
}

func TestMessagesGoToThePanelAndBack(t *testing.T) {
	panel, file := run(t, "qtp-c4", "--set", "timing=real"), filepath.Join(t.TempDir(), "messages.csv")
	messages := func(verb string) string { return succeeds(t, "messages", verb, "qtp-c4", "--line", panel.line, file) }
	const typed = "Nr;Text\r\n3;T\xfcr offen\r\n"
	must(t, os.WriteFile(file, []byte(typed), 0o600))
	if got := messages("push"); !strings.Contains(got, "1 written and verified, 0 unchanged") {
		t.Errorf("push printed %q", got)
	}
	messages("pull")
	pulled, _ := os.ReadFile(file)
	kept, _ := os.ReadFile(file + ".1.bak")
	if string(kept) != typed || !strings.Contains(string(pulled), "2,<erased>\n3,\"Tür offen\"\n") {
		t.Errorf("pulled %q, and kept %q", pulled, kept)
	}
	if got := messages("push"); !strings.HasPrefix(got, "0 written") {
		t.Errorf("the second push printed %q", got)
	}
}

func TestShowHealsAPanelThatLostItsPower(t *testing.T) {
	t.Parallel()
	panel := run(t, "kube")
	cmd := exec.Command(binary, "show", "kube", "--line", panel.line, "--redraw", "1s")
	in, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = io.WriteString(in, "Level 87\n")
	must(t, err)
	panel.awaitRow(t, 0, "Level 87")
	panel.post(t, "power", `{}`)
	panel.awaitRow(t, 0, "Level 87")
	must(t, in.Close())
	must(t, cmd.Wait())
}
