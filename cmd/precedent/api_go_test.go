package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// goAPI describes each package that another module can import, from what the compiler exports of it.
func goAPI(t *testing.T) (lines []string) {
	list := func(args ...string) []string {
		command := exec.CommandContext(t.Context(), "go", append([]string{"list", "-trimpath", "-pgo=off"}, args...)...)
		command.Dir, command.Stderr = "../..", os.Stderr
		output, err := command.Output()
		if err != nil {
			t.Fatal(err)
		}
		return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' })
	}
	for _, path := range list("-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...") {
		if strings.Contains(path+"/", "/internal/") {
			continue
		}
		compiled, err := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
			return os.Open(list("-export", "-f", "{{.Export}}", path)[0])
		}).Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range compiled.Scope().Names() {
			if object := compiled.Scope().Lookup(name); object.Exported() {
				for _, line := range describeObject(object) {
					lines = append(lines, "go "+compiled.Name()+"."+name+line)
				}
			}
		}
	}
	return lines
}

// describeObject returns what follows the object's name in each of its lines.
func describeObject(object types.Object) []string {
	spell := func(t types.Type) string { return types.TypeString(unnamed(t), (*types.Package).Name) }
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf(" const %s = %s", spell(object.Type()), object.Val())}
	case *types.Var:
		return []string{" var " + spell(object.Type())}
	case *types.Func:
		return []string{" " + spell(object.Type())}
	}
	var lines []string
	if fields, ok := object.Type().Underlying().(*types.Struct); ok {
		lines = append(lines, " type struct")
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				lines = append(lines, strings.TrimSpace(fmt.Sprintf(".%s field %s %s", field.Name(), spell(field.Type()), fields.Tag(i))))
			}
		}
	} else {
		// An interface is one line, since a further method breaks those who implement it.
		lines = append(lines, " type "+spell(object.Type().Underlying()))
	}
	ofValue := types.NewMethodSet(object.Type())
	for selection := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method := selection.Obj(); method.Exported() {
			kind := "method"
			if ofValue.Lookup(method.Pkg(), method.Name()) == nil {
				kind = "pointer method"
			}
			lines = append(lines, fmt.Sprintf(".%s %s %s", method.Name(), kind, spell(method.Type())))
		}
	}
	return lines
}

// unnamed takes the names out of a signature, since they may change freely.
func unnamed(t types.Type) types.Type {
	signature, ok := t.(*types.Signature)
	if !ok || signature.TypeParams() != nil {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var variables []*types.Var
		for variable := range tuple.Variables() {
			variables = append(variables, types.NewParam(token.NoPos, nil, "", unnamed(variable.Type())))
		}
		return types.NewTuple(variables...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(signature.Params()), strip(signature.Results()), signature.Variadic())
}
