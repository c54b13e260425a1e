// Package docs reads the project's Markdown pages, so that tests can keep them true. Its own tests
// check the links. Package cli checks the commands' names and flags, and package e2e runs the guides.
package docs

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// A Place is a line of a page.
type Place struct {
	Path string // from the root of the repository, with slashes
	Line int
}

func (p Place) String() string { return fmt.Sprintf("%s:%d", p.Path, p.Line) }

func placeAt(path string, source []byte, offset int) Place {
	return Place{path, 1 + bytes.Count(source[:offset], []byte("\n"))}
}

// A Link is a link or an image.
type Link struct {
	Place
	Target string
}

// A Span is code within a sentence.
type Span struct {
	Place
	Text string
}

// A Page is a Markdown file.
type Page struct {
	Path    string
	Anchors []string // those that GitHub gives the headings
	Links   []Link
	Blocks  []Block
	Spans   []Span
}

// Root returns the folder of the repository.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	t.Fatal("the test does not run inside the module", err)
	return ""
}

// Files lists the repository's files, without those that Git, npm and the release put there.
func Files(t testing.TB) (paths []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(Root(t)), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Type().IsRegular():
			paths = append(paths, path)
		case entry.IsDir() && slices.Contains([]string{".git", "node_modules", "dist"}, entry.Name()):
			return fs.SkipDir
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// Pages reads every Markdown file of the repository.
func Pages(t testing.TB) (pages []Page) {
	t.Helper()
	for _, path := range Files(t) {
		if strings.HasSuffix(path, ".md") {
			pages = append(pages, Read(t, path))
		}
	}
	return pages
}

// Read reads the page at a path from the root of the repository.
func Read(t testing.TB, path string) Page {
	t.Helper()
	source, err := os.ReadFile(filepath.Join(Root(t), path))
	if err != nil {
		t.Fatal(err)
	}
	return parse(path, source)
}

var imageSource = regexp.MustCompile(`<img src="([^"]*)"`)

func parse(path string, source []byte) Page {
	page := Page{Path: path}
	place := func(node ast.Node) Place { return placeAt(path, source, max(node.Pos(), 0)) }
	tree := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(tree, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Heading:
			page.addAnchor(plainText(node, source))
		case *ast.Link:
			page.Links = append(page.Links, Link{place(node), string(node.Destination)})
		case *ast.Image:
			page.Links = append(page.Links, Link{place(node), string(node.Destination)})
		case *ast.HTMLBlock:
			for _, m := range imageSource.FindAllSubmatch(node.Lines().Value(source), -1) {
				page.Links = append(page.Links, Link{place(node), string(m[1])})
			}
		case *ast.CodeSpan:
			page.Spans = append(page.Spans, Span{place(node), strings.ReplaceAll(plainText(node, source), "\n", " ")})
		case *ast.FencedCodeBlock:
			info := ""
			if node.Info != nil {
				info = string(node.Info.Value(source))
			}
			page.Blocks = append(page.Blocks, newBlock(place(node), info, string(node.Lines().Value(source))))
		}
		return ast.WalkContinue, nil
	})
	return page
}

func plainText(node ast.Node, source []byte) (plain string) {
	if node, ok := node.(*ast.Text); ok {
		return string(node.Value(source))
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		plain += plainText(child, source)
	}
	return plain
}

var punctuation = regexp.MustCompile(`[^\pL\pN _-]`)

// addAnchor names a heading as GitHub does, which numbers those that repeat an earlier one.
func (p *Page) addAnchor(heading string) {
	name := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
	anchor := name
	for n := 1; slices.Contains(p.Anchors, anchor); n++ {
		anchor = fmt.Sprint(name, "-", n)
	}
	p.Anchors = append(p.Anchors, anchor)
}
