//go:build e2e

package e2e

import (
	"os/exec"
	"testing"
)

func TestGuideTestYourHost(t *testing.T) {
	g := newGuide(t, "docs/guides/test-your-host.md")

	// The reader clones a copy of the working tree, so that changes count before they are committed.
	repository := t.TempDir()
	g.env = append(g.env, "COPY="+repository, "CLONE="+g.clone)
	g.shell(`(export GIT_DIR=$COPY GIT_WORK_TREE=$CLONE && git init --quiet && git add --all &&
		git -c user.name=test -c user.email=test@example.com commit --quiet --message copy)`)
	g.replace("REPOSITORY", repository)

	// A new module has no go.sum, so Go would ask the checksum database even about cached modules.
	g.env = append(g.env, "GOSUMDB=off")

	// With an empty build cache, compiling can take longer than the test waits for one command.
	g.before("go test", func() {
		build := exec.Command("go", "test", "-run", "^$")
		build.Dir, build.Env = g.home+"/pump", g.env
		if out, err := build.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
	})
	g.follow()
}
