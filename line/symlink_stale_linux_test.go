package line

import (
	"os"
	"path/filepath"
	"testing"
)

func TestLinkOfAKilledPanelDoesNotLeadToTheNext(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	const pts = ptsDir + "/4000"
	killed, err := makeSymlink(filepath.Join(t.TempDir(), "press"), pts)
	must(t, err)
	must(t, killed.record.Close()) // all that SIGKILL does
	next, err := makeSymlink(filepath.Join(t.TempDir(), "oven"), pts)
	must(t, err)
	if target, err := os.Readlink(killed.path); err == nil {
		t.Errorf("the old link still leads to %s", target)
	}
	must(t, next.remove())
	if left, _ := os.ReadDir(os.TempDir()); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestPrivateTmpIsRecognised(t *testing.T) {
	const mounts = `20 1 8:1 / / ro - ext4 /dev/sda1 rw
21 20 8:1 /tmp/systemd-private-0f-faceplate.service-Ab/tmp /tmp rw - ext4 /dev/sda1 rw
22 21 8:1 /srv/links /tmp/shared rw - ext4 /dev/sda1 rw
`
	for folder, want := range map[string]string{"/tmp": "/tmp", "/tmp/a": "/tmp", "/tmp/shared": "", "/tmp2": ""} {
		if got := privateFolder(mounts, folder); got != want {
			t.Errorf("%s: got %q, want %q", folder, got, want)
		}
	}
	var none *symlink
	none.warnIfHidden(func(text string) { t.Error(text) })
}
