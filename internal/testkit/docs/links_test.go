package docs

import (
	"bytes"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const index = "docs/README.md"

// repository knows what a link can lead to. It compares names itself, since some file systems ignore case.
type repository struct {
	files []string
	pages map[string]Page
}

func readRepository(t *testing.T) repository {
	r := repository{files: Files(t), pages: map[string]Page{}}
	for _, page := range Pages(t) {
		r.pages[page.Path] = page
	}
	return r
}

func (r repository) check(t *testing.T, from Place, file, anchor string) {
	t.Helper()
	exists := slices.ContainsFunc(r.files, func(f string) bool { return strings.HasPrefix(f+"/", file+"/") })
	if !exists {
		t.Errorf("%v: %s does not exist", from, file)
	} else if anchor != "" && !slices.Contains(r.pages[file].Anchors, anchor) {
		t.Errorf("%v: %s has no heading #%s", from, file, anchor)
	}
}

// resolve returns the file and the anchor that a link leads to, or no file for another site.
func resolve(t *testing.T, link Link) (file, anchor string) {
	target, err := url.Parse(link.Target)
	switch {
	case err != nil:
		t.Errorf("%v: %v", link.Place, err)
		return "", ""
	case target.IsAbs():
		return "", ""
	case target.Path == "":
		return link.Path, target.Fragment
	}
	return path.Join(path.Dir(link.Path), target.Path), target.Fragment
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	r := readRepository(t)
	for _, page := range r.pages {
		for _, link := range page.Links {
			file, anchor := resolve(t, link)
			if file != "" {
				r.check(t, link.Place, file, anchor)
			}
		}
	}
}

// Comments, messages and scripts name a page by its path.
func TestEveryPageThatIsNamedExists(t *testing.T) {
	r := readRepository(t)
	named := regexp.MustCompile(`docs/[a-z0-9/_-]*(?:[a-z0-9]|README)\.md(?:#([\w-]+))?`)
	for _, file := range r.files {
		content := []byte(readFile(t, file))
		if bytes.IndexByte(content, 0) >= 0 {
			continue // It may be a program that was built from older source.
		}
		for _, at := range named.FindAllIndex(content, -1) {
			page, anchor, _ := strings.Cut(string(content[at[0]:at[1]]), "#")
			r.check(t, placeAt(file, content, at[0]), page, anchor)
		}
	}
}

func TestTheIndexLinksEveryPage(t *testing.T) {
	linked := map[string]bool{index: true}
	for _, link := range Read(t, index).Links {
		file, _ := resolve(t, link)
		linked[file] = true
	}
	for _, file := range Files(t) {
		if strings.HasPrefix(file, "docs/") && strings.HasSuffix(file, ".md") && !linked[file] {
			t.Errorf("%s has no link to %s", index, file)
		}
	}
}

func TestAnchorsAreThoseOfGitHub(t *testing.T) {
	page := parse("", []byte("# 1. A QTP's `--set`, [too](x)\n## Keys\n```\n# no\n```\n## Keys\n"))
	want := []string{"1-a-qtps---set-too", "keys", "keys-1"}
	if !slices.Equal(page.Anchors, want) {
		t.Errorf("the anchors are %q, want %q", page.Anchors, want)
	}
}
