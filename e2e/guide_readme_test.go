//go:build e2e

package e2e

import "testing"

func TestGuideReadme(t *testing.T) {
	g := newGuide(t, "README.md")
	g.replace("~/faceplate", g.clone)
	g.shell("cd ~/faceplate; GOBIN=~/go/bin; PATH=$GOBIN:$PATH")
	g.after("go install", func() { g.shell("cd") })
	g.follow()
}
