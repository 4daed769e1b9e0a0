// Reads file paths from standard input, and prints for each what go/parser and go/build make of it: one line with a
// hash of its outline, or with -v the outline itself. The outline lists every node, in the shape of src/go/syntax.
package main

import (
	"bufio"
	"crypto/sha1"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"
)

type outline struct {
	strings.Builder
	// The UTF-16 offset of each position.
	offsets []int
}

func main() {
	paths := bufio.NewScanner(os.Stdin)
	for paths.Scan() {
		text := describe(paths.Text())
		if slices.Contains(os.Args, "-v") || text == "refused" {
			fmt.Println(text)
		} else {
			fmt.Printf("%x\n", sha1.Sum([]byte(text)))
		}
	}
}

func describe(path string) string {
	content, _ := os.ReadFile(path)
	source := strings.ReplaceAll(strings.TrimPrefix(string(content), "\ufeff"), "\r\n", "\n")
	file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return "refused"
	}
	o := outline{offsets: make([]int, len(source)+2)}
	units := 0
	for index, char := range source {
		o.offsets[index+1] = units
		units += utf16.RuneLen(char)
	}
	o.offsets[len(source)+1] = units
	fmt.Fprintln(&o, file.Name.Name, ast.IsGenerated(file), builds(path, "linux", "amd64"), builds(path, "windows", "arm64"))
	for _, spec := range file.Imports {
		o.line("ImportSpec", spec, strings.Trim(spec.Path.Value, "\"`"))
	}
	for _, decl := range file.Decls {
		o.add(decl)
	}
	return o.String()
}

func builds(path, system, architecture string) bool {
	context := build.Context{GOOS: system, GOARCH: architecture, Compiler: "gc", CgoEnabled: true}
	for minor := 1; minor < 200; minor++ {
		context.ReleaseTags = append(context.ReleaseTags, fmt.Sprint("go1.", minor))
	}
	if architecture == "amd64" {
		context.ToolTags = []string{"amd64.v1"}
	}
	matches, _ := context.MatchFile(filepath.Split(path))
	return matches
}

func (o *outline) line(kind string, node ast.Node, detail any) {
	fmt.Fprintln(o, kind, o.offsets[node.Pos()], o.offsets[end(node)], detail)
}

// go/ast counts a closing empty statement as part of what holds it.
func end(node ast.Node) token.Pos {
	switch n := node.(type) {
	case *ast.LabeledStmt:
		return endOfList([]ast.Stmt{n.Stmt}, n.Colon)
	case *ast.CaseClause:
		return endOfList(n.Body, n.Colon)
	case *ast.CommClause:
		return endOfList(n.Body, n.Colon)
	}
	return node.End()
}

func endOfList(list []ast.Stmt, colon token.Pos) token.Pos {
	for _, stmt := range slices.Backward(list) {
		if _, isEmpty := stmt.(*ast.EmptyStmt); !isEmpty {
			return end(stmt)
		}
	}
	return colon + 1
}

func (o *outline) add(nodes ...ast.Node) {
	for _, node := range nodes {
		if node != nil {
			ast.Inspect(node, o.visit)
		}
	}
}

func (o *outline) addClauses(body *ast.BlockStmt) {
	for _, clause := range body.List {
		o.add(clause)
	}
}

func (o *outline) visit(node ast.Node) bool {
	switch n := node.(type) {
	case nil, *ast.CommentGroup, *ast.EmptyStmt:
		return false
	case *ast.FieldList:
		return true
	case *ast.GenDecl:
		if n.Tok == token.TYPE {
			o.line("TypeDecl", n, "")
		} else if n.Tok != token.IMPORT {
			o.line("ValueDecl", n, n.Tok)
		}
		return n.Tok != token.IMPORT
	case *ast.IndexListExpr:
		o.line("IndexExpr", n, "")
		return true
	}
	o.line(strings.TrimPrefix(fmt.Sprintf("%T", node), "*ast."), node, detailOf(node))
	return !o.addReshaped(node)
}

// Adds the children of the nodes whose shape differs, and says whether it did.
func (o *outline) addReshaped(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.FuncDecl:
		if n.Recv != nil {
			o.add(n.Recv)
		}
		o.add(n.Name)
		if n.Type.TypeParams != nil {
			o.add(n.Type.TypeParams)
		}
		o.add(&ast.FuncType{Params: n.Type.Params, Results: n.Type.Results})
		if n.Body != nil {
			o.add(n.Body)
		}
	case *ast.SwitchStmt:
		o.add(n.Init, n.Tag)
		o.addClauses(n.Body)
	case *ast.SelectStmt:
		o.addClauses(n.Body)
	case *ast.TypeSwitchStmt:
		o.add(n.Init)
		if assign, binds := n.Assign.(*ast.AssignStmt); binds {
			o.add(assign.Lhs[0], assign.Rhs[0].(*ast.TypeAssertExpr).X)
		} else {
			o.add(n.Assign.(*ast.ExprStmt).X.(*ast.TypeAssertExpr).X)
		}
		o.addClauses(n.Body)
	default:
		return false
	}
	return true
}

func detailOf(node ast.Node) any {
	switch n := node.(type) {
	case *ast.Ident:
		return n.Name
	case *ast.BasicLit:
		return map[token.Token]string{token.INT: "int", token.FLOAT: "float", token.IMAG: "imaginary", token.CHAR: "rune", token.STRING: "string"}[n.Kind]
	case *ast.UnaryExpr:
		return n.Op
	case *ast.BinaryExpr:
		return n.Op
	case *ast.AssignStmt:
		return n.Tok
	case *ast.IncDecStmt:
		return n.Tok
	case *ast.BranchStmt:
		return n.Tok
	case *ast.RangeStmt:
		return n.Tok == token.DEFINE
	case *ast.CallExpr:
		return n.Ellipsis.IsValid()
	case *ast.TypeSpec:
		return n.Assign.IsValid()
	case *ast.Field:
		return len(n.Names)
	case *ast.ChanType:
		return map[ast.ChanDir]string{ast.SEND: "send", ast.RECV: "receive", ast.SEND | ast.RECV: "both"}[n.Dir]
	}
	return ""
}
