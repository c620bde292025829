// Prints the uses that Go's type checker finds of each sampled declaration. Arguments: CHECKOUT SAMPLE
// Only the standard library and the checkout's root module are loaded; errors about other imports are passed over.
package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

var (
	root     = os.Args[1]
	module   string
	fileSet  = token.NewFileSet()
	standard = importer.ForCompiler(fileSet, "source", nil)
	packages = map[string]*types.Package{}
	lines    = map[string][]string{}
	groups   = map[string]string{}
	uses     = map[string]map[string]bool{}
)

type checkout struct{}

func (checkout) Import(path string) (*types.Package, error) {
	below, isOwn := strings.CutPrefix(path+"/", module+"/")
	if !isOwn && strings.Contains(strings.Split(path, "/")[0], ".") {
		return nil, fmt.Errorf("%s is not loaded", path)
	} else if !isOwn {
		return standard.Import(path)
	}
	if packages[path] == nil {
		found, _ := build.ImportDir(filepath.Join(root, below), 0)
		packages[path] = check(path, found.Dir, found.GoFiles)
	}
	return packages[path], nil
}

func place(at token.Pos) string {
	position := fileSet.PositionFor(at, false)
	text, isOwn := lines[position.Filename]
	if !isOwn {
		return ""
	}
	path, _ := filepath.Rel(root, position.Filename)
	return fmt.Sprintf("%s:%d:%d", path, position.Line, utf8.RuneCountInString(text[position.Line-1][:position.Column-1])+1)
}

func group(object types.Object) string {
	if field, ok := object.(*types.Var); ok && field.IsField() && !field.Embedded() {
		return "Properties"
	}
	if function, ok := object.(*types.Func); ok && function.Signature().Recv() != nil {
		return "Methods"
	}
	if object == nil || object.Pkg() == nil || object.Parent() != object.Pkg().Scope() || object.Name() == "init" {
		return ""
	}
	if _, ok := object.(*types.TypeName); ok {
		return "Types"
	}
	return "Functions and constants"
}

func check(path, folder string, names []string) *types.Package {
	var files []*ast.File
	for _, name := range names {
		name = filepath.Join(folder, name)
		text, _ := os.ReadFile(name)
		file, _ := parser.ParseFile(fileSet, name, text, parser.ParseComments)
		if !ast.IsGenerated(file) {
			lines[name] = strings.Split(string(text), "\n")
		}
		files = append(files, file)
	}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	checked, _ := (&types.Config{Importer: checkout{}, Error: func(error) {}}).Check(path, fileSet, files, info)
	for name, object := range info.Defs {
		if group(object) != "" && place(name.Pos()) != "" {
			groups[place(name.Pos())] = group(object)
		}
	}
	for name, object := range info.Uses {
		declared := place(object.Pos())
		if uses[declared] == nil {
			uses[declared] = map[string]bool{}
		}
		uses[declared][place(name.Pos())] = true
	}
	return checked
}

func sortedKeys[T any](table map[string]T) []string {
	keys := []string{}
	for key := range table {
		if key != "" {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

func main() {
	manifest, _ := os.ReadFile(filepath.Join(root, "go.mod"))
	module = regexp.MustCompile(`(?m)^module (\S+)`).FindStringSubmatch(string(manifest))[1]
	build.Default.CgoEnabled = false
	filepath.WalkDir(root, func(folder string, entry fs.DirEntry, _ error) error {
		if found, err := build.ImportDir(folder, 0); entry.IsDir() && err == nil {
			path := module + strings.TrimPrefix(folder, root)
			check(path, folder, slices.Concat(found.GoFiles, found.TestGoFiles))
			check(path+"_test", folder, found.XTestGoFiles)
		}
		return nil
	})
	places := sortedKeys(groups)
	sample, _ := strconv.Atoi(os.Args[2])
	declarations, files := []any{}, []string{}
	for i := 0; i < len(places); i += (len(places) + sample - 1) / sample {
		declarations = append(declarations, map[string]any{"group": groups[places[i]], "place": places[i], "references": sortedKeys(uses[places[i]])})
	}
	for _, name := range sortedKeys(lines) {
		files = append(files, strings.TrimPrefix(name, root+"/"))
	}
	json.NewEncoder(os.Stdout).Encode(map[string]any{"files": files, "declarations": declarations})
}
