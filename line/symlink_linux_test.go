package line

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSymlinkComesAndGoes(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "panel")
	must(t, os.Symlink(filepath.Join(dir, "gone"), link))
	p := openProbe(t, "pty:"+link, Options{}, nil)
	_, err := Open("pty:"+link, Options{})
	wantError(t, err, "a running Faceplate")
	if got := p.Status().Address; got != link {
		t.Errorf("address %s", got)
	}
	send(t, attach(t, p), "hello")
	p.awaitData("hello")
	must(t, p.Close())
	if left, err := os.ReadDir(dir); err != nil || len(left) != 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
	_, err = Open("pty:"+filepath.Join(dir, "no", "panel"), Options{})
	wantError(t, err, "a folder that exists")
}

func TestSymlinkOfAKilledProcessIsReplaced(t *testing.T) {
	link := filepath.Join(t.TempDir(), "panel")
	reused := openProbe(t, "pty", Options{}, nil)
	killed, err := makeSymlink(link, reused.Status().Address)
	must(t, err)
	killed.record.Close() // all that the kernel does for a killed process
	p := openProbe(t, "pty:"+link, Options{}, nil)
	send(t, attach(t, p), "ours")
	p.awaitData("ours")
}

func TestOtherFilesAreNeverReplaced(t *testing.T) {
	dir := t.TempDir()
	file, foreign := filepath.Join(dir, "file"), filepath.Join(dir, "foreign")
	live := openProbe(t, "pty", Options{}, nil).Status().Address
	must(t, os.WriteFile(file, []byte("keep"), 0o600))
	must(t, os.Symlink(live, foreign))
	_, err := Open("pty:"+file, Options{})
	wantError(t, err, "not a symlink")
	_, err = Open("pty:"+foreign, Options{})
	wantError(t, err, "another program's symlink")

	taken := filepath.Join(dir, "taken")
	p := openProbe(t, "pty:"+taken, Options{}, nil)
	must(t, os.Rename(file, taken))
	must(t, p.Close())
	relinked := filepath.Join(dir, "relinked")
	p = openProbe(t, "pty:"+relinked, Options{}, nil)
	must(t, os.Remove(relinked))
	must(t, os.Symlink(live, relinked))
	must(t, p.Close())
	if target, _ := os.Readlink(relinked); target != live {
		t.Error("Close removed a link that was not its own")
	}
	content, _ := os.ReadFile(taken)
	if target, _ := os.Readlink(foreign); string(content) != "keep" || target != live {
		t.Errorf("the file holds %q and the link points to %q", content, target)
	}
}
