// Prints what go/types finds for each expression of the packages in the folders on standard input.
package main

import (
	"bufio"
	"fmt"
	"go/ast"
	"go/build"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	build.Default.GOOS, build.Default.GOARCH, build.Default.CgoEnabled = "linux", "amd64", false
	fset := token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(fset, "source", nil), Error: func(error) {}}
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for folders := bufio.NewScanner(os.Stdin); folders.Scan(); {
		folder := folders.Text()
		listed, err := build.ImportDir(folder, 0)
		if err != nil {
			continue
		}
		var files []*ast.File
		for _, name := range listed.GoFiles {
			if file, err := parser.ParseFile(fset, filepath.Join(folder, name), nil, 0); err == nil {
				files = append(files, file)
			}
		}
		info := types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
		if _, err := config.Check(folder, fset, files, &info); err != nil {
			fmt.Fprintln(os.Stderr, "left out:", err)
			continue
		}
		for expr := range expressions(files) {
			found := info.Types[expr]
			start, end := fset.PositionFor(expr.Pos(), false), fset.PositionFor(expr.End(), false)
			if found.Type == nil || found.IsBuiltin() || isOpenArray(expr) {
				continue
			}
			fmt.Fprintf(out, "%s\t%d-%d\t%s\t%s\n", start.Filename, start.Offset, end.Offset, text(found.Type), value(found))
		}
	}
}

// expressions leaves out the nodes that the checker makes up for `x++`.
func expressions(files []*ast.File) map[ast.Expr]bool {
	all := map[ast.Expr]bool{}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			if expr, ok := node.(ast.Expr); ok {
				all[expr] = true
			}
		}
	}
	return all
}

// isOpenArray is true for `[...]T`, which is a type only together with its literal.
func isOpenArray(expr ast.Expr) bool {
	array, ok := expr.(*ast.ArrayType)
	if ok {
		_, ok = array.Len.(*ast.Ellipsis)
	}
	return ok
}

func value(found types.TypeAndValue) string {
	if found.Value != nil && found.Value.Kind() == constant.Int {
		return found.Value.ExactString()
	}
	return ""
}

func list(count int, at func(int) types.Type) string {
	parts := make([]string, count)
	for index := range parts {
		parts[index] = text(at(index))
	}
	return strings.Join(parts, ",")
}

// text sees through aliases, which types.TypeString does not.
func text(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].String()
	case *types.Named:
		name := t.Obj().Name()
		if t.Obj().Pkg() != nil {
			name = t.Obj().Pkg().Name() + "." + name
		}
		if t.TypeArgs().Len() == 0 && t.TypeParams().Len() > 0 {
			return "generic"
		}
		return name + "[" + list(t.TypeArgs().Len(), t.TypeArgs().At) + "]"
	case *types.TypeParam:
		return t.Obj().Name()
	case *types.Pointer:
		return "pointer(" + text(t.Elem()) + ")"
	case *types.Slice:
		return "slice(" + text(t.Elem()) + ")"
	case *types.Array:
		return fmt.Sprintf("array%d(%s)", t.Len(), text(t.Elem()))
	case *types.Chan:
		return "chan(" + text(t.Elem()) + ")"
	case *types.Map:
		return "map(" + text(t.Key()) + "," + text(t.Elem()) + ")"
	case *types.Tuple:
		return "tuple(" + list(t.Len(), func(i int) types.Type { return t.At(i).Type() }) + ")"
	case *types.Struct:
		return "struct(" + list(t.NumFields(), func(i int) types.Type { return t.Field(i).Type() }) + ")"
	case *types.Signature:
		return "func(" + list(t.Params().Len()+t.Results().Len(), func(i int) types.Type {
			if i < t.Params().Len() {
				return t.Params().At(i).Type()
			}
			return t.Results().At(i - t.Params().Len()).Type()
		}) + ")"
	case *types.Interface:
		return fmt.Sprintf("interface%d", t.NumMethods())
	}
	return "generic"
}
