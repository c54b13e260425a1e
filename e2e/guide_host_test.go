//go:build e2e

package e2e

import "testing"

func TestGuideTestYourHost(t *testing.T) {
	g := newGuide(t, "docs/guides/test-your-host.md")

	// The reader clones a copy of the working tree, so that changes count before they are committed.
	repository := t.TempDir()
	g.env = append(g.env, "COPY="+repository, "CLONE="+g.clone)
	g.shell(`(export GIT_DIR=$COPY GIT_WORK_TREE=$CLONE && git init --quiet && git add --all &&
		git -c user.name=test -c user.email=test@example.com commit --quiet --message copy)`)
	g.replace("REPOSITORY", repository)
	g.follow()
}
