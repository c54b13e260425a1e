package compat

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

func TestGoNames(t *testing.T) {
	t.Parallel()
	for _, change := range apidiff.ModuleChanges(released.publicAPI(t), current.publicAPI(t)).Changes {
		if !change.Compatible {
			t.Error(change.Message)
		}
	}
}

// publicAPI returns the packages that users can import.
func (v version) publicAPI(t *testing.T) *apidiff.Module {
	config := &packages.Config{Dir: v.source, Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule}
	list, err := packages.Load(config, "./...")
	must(t, err)
	if len(list) == 0 || packages.PrintErrors(list) > 0 {
		t.Fatalf("the packages in %s cannot be loaded", v.source)
	}
	module := &apidiff.Module{Path: list[0].Module.Path}
	for _, p := range list {
		if p.Name != "main" && !slices.Contains(strings.Split(p.PkgPath, "/"), "internal") {
			module.Packages = append(module.Packages, p.Types)
		}
	}
	return module
}

// TestTaggedFields covers the JSON fields and config keys that no other test here meets, such as
// those of MQTT and of rare states. The names that stood together in a struct must still do so.
func TestTaggedFields(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"json", "toml"} {
		before, after := released.taggedStructs(t, format), current.taggedStructs(t, format)
		if len(before) == 0 {
			t.Errorf("the release seems to have no %s tags", format)
		}
		for _, old := range before {
			if !slices.ContainsFunc(after, func(s facts) bool { return len(old.without(s)) == 0 }) {
				t.Errorf("no struct has all of these %s fields any more: %s", format, old.without(nil))
			}
		}
	}
}

// taggedStructs returns, for each struct, the names that the tags of this format give to its fields.
func (v version) taggedStructs(t *testing.T, format string) (list []facts) {
	var structs []*ast.StructType
	types := map[string][]ast.Expr{}
	v.inspect(t, isProductCode, func(node ast.Node) {
		switch node := node.(type) {
		case *ast.StructType:
			structs = append(structs, node)
		case *ast.TypeSpec:
			types[node.Name.Name] = append(types[node.Name.Name], node.Type)
		}
	})
	for _, s := range structs {
		names := tagNames(s, format)
		// An embedded struct adds its fields. Its name is enough to find it, without its package.
		for _, field := range s.Fields.List {
			if field.Names == nil {
				for _, embedded := range types[typeName(field.Type)] {
					maps.Copy(names, tagNames(embedded, format))
				}
			}
		}
		if len(tagNames(s, format)) > 0 {
			list = append(list, names)
		}
	}
	return list
}

func tagNames(definition ast.Expr, format string) facts {
	names := facts{}
	if s, ok := definition.(*ast.StructType); ok {
		for _, field := range s.Fields.List {
			name, _, _ := strings.Cut(reflect.StructTag(stringOf(field.Tag)).Get(format), ",")
			if name != "" && name != "-" {
				names[name] = true
			}
		}
	}
	return names
}

// typeName returns "Keypad" for Keypad, view.Keypad and *view.Keypad.
func typeName(reference ast.Expr) (name string) {
	for node := range ast.Preorder(reference) {
		if identifier, ok := node.(*ast.Ident); ok {
			name = identifier.Name
		}
	}
	return name
}

func isProductCode(file string) bool { return !strings.HasSuffix(file, "_test.go") }

// literals returns the string literals of the chosen Go files, each once.
func (v version) literals(t *testing.T, choose func(file string) bool) (list []string) {
	v.inspect(t, choose, func(node ast.Node) {
		if literal, ok := node.(*ast.BasicLit); ok {
			list = append(list, stringOf(literal))
		}
	})
	slices.Sort(list)
	return slices.Compact(list)
}

// stringOf returns the value of a string literal, and "" for any other.
func stringOf(literal *ast.BasicLit) string {
	if literal == nil || literal.Kind != token.STRING {
		return ""
	}
	text, _ := strconv.Unquote(literal.Value) // the parser has accepted it
	return text
}

// inspect visits every node of the chosen Go files.
func (v version) inspect(t *testing.T, choose func(file string) bool, visit func(ast.Node)) {
	for name, text := range v.files(t, ".go") {
		if !choose(name) {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
		must(t, err)
		for node := range ast.Preorder(file) {
			visit(node)
		}
	}
}

// files returns the content of each file with this extension, by its path in the source tree.
func (v version) files(t *testing.T, extension string) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(v.source), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != extension {
			return err
		}
		content, err := os.ReadFile(filepath.Join(v.source, name))
		files[name] = string(content)
		return err
	}))
	return files
}
