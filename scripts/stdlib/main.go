// Prints, as JSON, one file of declarations for each package of the standard library, as built for linux/amd64.
// Unexported names appear only where an exported one needs them.
package main

import (
	"encoding/json"
	"fmt"
	"go/constant"
	"go/importer"
	"go/token"
	"go/types"
	"log"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The declarations that are kept, by package.
type api map[*types.Package]map[types.Object]bool

func main() {
	kept := api{}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", nil)
	for _, importPath := range os.Args[1:] {
		pkg, err := packages.Import(importPath)
		if err != nil {
			log.Fatal(err)
		}
		kept.addPackage(pkg)
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				kept.add(pkg.Scope().Lookup(name))
			}
		}
	}
	files := map[string]string{}
	for pkg, objects := range kept {
		files[pkg.Path()] = render(pkg, objects)
	}
	if err := json.NewEncoder(os.Stdout).Encode(files); err != nil {
		log.Fatal(err)
	}
}

func (kept api) addPackage(pkg *types.Package) {
	if kept[pkg] == nil {
		kept[pkg] = map[types.Object]bool{}
	}
}

func (kept api) add(object types.Object) {
	pkg := object.Pkg()
	if pkg == nil || pkg == types.Unsafe || kept[pkg][object] {
		return
	}
	kept.addPackage(pkg)
	kept[pkg][object] = true
	if _, isType := object.(*types.TypeName); !isType {
		kept.addMentioned(object.Type())
		return
	}
	switch declared := object.Type().(type) {
	case *types.Alias:
		kept.addConstraints(declared.TypeParams())
		kept.addMentioned(declared.Rhs())
	case *types.Named:
		kept.addConstraints(declared.TypeParams())
		kept.addMentioned(visible(declared.Underlying()))
		for _, method := range methodsOf(declared) {
			kept.addMentioned(method.Type())
		}
	}
}

func (kept api) addConstraints(params *types.TypeParamList) {
	for param := range params.TypeParams() {
		kept.addMentioned(param.Constraint())
	}
}

func (kept api) addMentioned(mentioned types.Type) {
	switch t := mentioned.(type) {
	case interface {
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		if pkg := t.Obj().Pkg(); pkg != nil {
			kept.add(pkg.Scope().Lookup(t.Obj().Name()))
		}
		for argument := range t.TypeArgs().Types() {
			kept.addMentioned(argument)
		}
	case *types.Map:
		kept.addMentioned(t.Key())
		kept.addMentioned(t.Elem())
	case interface{ Elem() types.Type }:
		kept.addMentioned(t.Elem())
	case *types.Signature:
		kept.addConstraints(t.TypeParams())
		for _, variable := range slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()) {
			kept.addMentioned(variable.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			kept.addMentioned(field.Type())
		}
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			kept.addMentioned(embedded)
		}
		for method := range t.ExplicitMethods() {
			kept.addMentioned(method.Type())
		}
	case *types.Union:
		for term := range t.Terms() {
			kept.addMentioned(term.Type())
		}
	}
}

// A struct keeps its exported and embedded fields, and the first of the others as a sign that there are some.
func visible(underlying types.Type) types.Type {
	whole, isStruct := underlying.(*types.Struct)
	if !isStruct {
		return underlying
	}
	var fields []*types.Var
	hasHidden := false
	for field := range whole.Fields() {
		if field.Exported() || field.Embedded() {
			fields = append(fields, field)
		} else if !hasHidden {
			hasHidden = true
			fields = append(fields, types.NewField(token.NoPos, field.Pkg(), field.Name(), types.NewStruct(nil, nil), false))
		}
	}
	return types.NewStruct(fields, nil)
}

// An unexported method matters only if one of its package's interfaces asks for it.
func methodsOf(named *types.Named) []*types.Func {
	return slices.DeleteFunc(slices.Collect(named.Methods()), func(method *types.Func) bool {
		return !method.Exported() && !isInterfaceMethod(method)
	})
}

func isInterfaceMethod(method *types.Func) bool {
	scope := method.Pkg().Scope()
	return slices.ContainsFunc(scope.Names(), func(name string) bool {
		candidate := scope.Lookup(name).Type()
		found, _, _ := types.LookupFieldOrMethod(candidate, false, method.Pkg(), method.Name())
		return token.IsExported(name) && types.IsInterface(candidate) && found != nil
	})
}

// A file being written: its package, and the name under which it imports each other one.
type file struct {
	pkg     *types.Package
	imports map[string]string
}

func render(pkg *types.Package, objects map[types.Object]bool) string {
	f := file{pkg, map[string]string{}}
	var body, header strings.Builder
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); objects[object] {
			body.WriteString(f.declaration(object))
		}
	}
	fmt.Fprintf(&header, "package %s\n", pkg.Name())
	for _, name := range slices.Sorted(maps.Keys(f.imports)) {
		fmt.Fprintf(&header, "import %s %q\n", name, f.imports[name])
	}
	return header.String() + body.String()
}

func (f file) qualifier(other *types.Package) string {
	if other == f.pkg {
		return ""
	}
	name := other.Name()
	for f.pkg.Scope().Lookup(name) != nil || (f.imports[name] != "" && f.imports[name] != other.Path()) {
		name += "_"
	}
	f.imports[name] = other.Path()
	return name
}

// The compiler names the results of a function that ranges over an iterator.
var inventedName = regexp.MustCompile(`#rv\d+`)

func (f file) typeText(t types.Type) string {
	return inventedName.ReplaceAllString(types.TypeString(t, f.qualifier), "_")
}

func (f file) declaration(object types.Object) string {
	switch object := object.(type) {
	case *types.Const:
		return fmt.Sprintf("const %s%s\n", object.Name(), f.constant(object))
	case *types.Var:
		return fmt.Sprintf("var %s %s\n", object.Name(), f.typeText(object.Type()))
	case *types.Func:
		return fmt.Sprintf("func %s%s\n", object.Name(), f.signature(object))
	}
	switch declared := object.Type().(type) {
	case *types.Alias:
		return fmt.Sprintf("type %s = %s\n", f.typeText(declared), f.typeText(declared.Rhs()))
	case *types.Named:
		text := fmt.Sprintf("type %s %s\n", f.typeText(declared), f.typeText(visible(declared.Underlying())))
		for _, method := range methodsOf(declared) {
			text += fmt.Sprintf("func (%s) %s%s\n", f.typeText(method.Signature().Recv().Type()), method.Name(), f.signature(method))
		}
		return text
	}
	return ""
}

func (f file) signature(function *types.Func) string {
	return strings.TrimPrefix(f.typeText(function.Type()), "func")
}

// What follows a constant's name. An untyped one is written so that it keeps its default type.
func (f file) constant(object *types.Const) string {
	value := object.Val().ExactString()
	if object.Val().Kind() == constant.Float {
		number, _ := constant.Float64Val(object.Val())
		value = strconv.FormatFloat(number, 'e', -1, 64)
	}
	basic, isBasic := object.Type().(*types.Basic)
	if !isBasic || basic.Info()&types.IsUntyped == 0 {
		return fmt.Sprintf(" %s = %s", f.typeText(object.Type()), value)
	}
	if basic.Kind() == types.UntypedRune {
		code, _ := constant.Int64Val(object.Val())
		value = fmt.Sprintf("%+q", rune(code))
	}
	return " = " + value
}
