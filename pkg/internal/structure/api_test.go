package structure

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

var add = flag.Bool("add", false, "add the new exported names to "+snapshot)

const snapshot = "testdata/api.txt"

// signature writes a type, and a function without the names of its parameters.
func signature(t types.Type) string {
	function, ok := t.(*types.Signature)
	if !ok {
		return types.TypeString(t, (*types.Package).Name)
	}
	var generics []string
	for parameter := range function.TypeParams().TypeParams() {
		generics = append(generics, signature(parameter.Constraint()))
	}
	list := func(tuple *types.Tuple) string {
		var parts []string
		for v := range tuple.Variables() {
			parts = append(parts, signature(v.Type()))
		}
		return strings.Join(parts, ", ")
	}
	return fmt.Sprintf("func%v(%s) (%s) variadic=%v", generics, list(function.Params()), list(function.Results()), function.Variadic())
}

// promises returns a line for each thing about an exported name that a program can depend on.
func promises(object types.Object) []string {
	name := object.Pkg().Name() + "." + object.Name()
	if constant, ok := object.(*types.Const); ok {
		return []string{fmt.Sprintf("%s const %s = %s", name, signature(constant.Type()), constant.Val())}
	}
	if _, ok := object.(*types.TypeName); !ok {
		return []string{name + " " + signature(object.Type())}
	}
	lines := []string{name + " type " + signature(object.Type().Underlying())}
	if fields, ok := object.Type().Underlying().(*types.Struct); ok {
		lines[0] = name + " type struct"
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s.%s %s %s", name, field.Name(), signature(field.Type()), fields.Tag(i))))
			}
		}
	}
	if types.Comparable(object.Type()) {
		lines = append(lines, name+" comparable")
	}
	for _, receiver := range []types.Type{object.Type(), types.NewPointer(object.Type())} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, fmt.Sprintf("%s.%s of %s %s", name, method.Obj().Name(), signature(receiver), signature(method.Type())))
			}
		}
	}
	return lines
}

func TestExportedNamesAreKept(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedFiles | packages.NeedTypes}, "ecolor/pkg/...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the packages do not load: %v", err)
	}
	var current []string
	for _, p := range loaded {
		if strings.Contains(p.PkgPath, "/internal/") {
			continue
		}
		for _, file := range p.GoFiles {
			_, _ = os.Stat(file) // the test cache must see the sources
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				current = append(current, promises(object)...)
			}
		}
	}
	text, err := os.ReadFile(snapshot)
	if err != nil {
		t.Fatal(err)
	}
	stored := strings.FieldsFunc(string(text), func(c rune) bool { return c == '\n' })
	if *add {
		stored = slices.Compact(slices.Sorted(slices.Values(slices.Concat(stored, current))))
		if err := os.WriteFile(snapshot, []byte(strings.Join(stored, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, line := range stored {
		if !slices.Contains(current, line) {
			t.Errorf("removed or changed: %s", line)
		}
	}
	for _, line := range current {
		if !slices.Contains(stored, line) {
			t.Errorf("new: %s; promise it with go test ./pkg/internal/structure -add", line)
		}
	}
}
