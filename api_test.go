package railmilp_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

// publicPackages returns the packages that another module can import.
func publicPackages(t *testing.T) (public []*types.Package) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "go"), "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Name}} {{.Export}}", "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	compiled := map[string]string{}
	load := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for line := range strings.Lines(string(out)) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), " ", 3)
		path, name := fields[0], fields[1]
		compiled[path] = fields[2]
		if strings.HasPrefix(path, module) && !strings.Contains(path, "/internal/") && name != "main" {
			p, err := load.Import(path)
			if err != nil {
				t.Fatal(err)
			}
			public = append(public, p)
		}
	}
	return public
}

func packagePath(p *types.Package) string { return strings.TrimPrefix(p.Path(), module+"/") }

// spell writes a type without the names of its parameters, which callers do not depend on.
func spell(t types.Type) string {
	signature, isFunc := t.(*types.Signature)
	if !isFunc {
		return strings.ReplaceAll(types.TypeString(t, packagePath), module, "railmilp")
	}
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(vars...)
	}
	bare := types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
	return strings.ReplaceAll(types.TypeString(bare, packagePath), module, "railmilp")
}

// declare lists what users can rely on of an exported name.
func declare(object types.Object) (lines []string) {
	name := strings.ReplaceAll(packagePath(object.Pkg()), module, "railmilp") + "." + object.Name()
	if _, isType := object.(*types.TypeName); !isType {
		return []string{name + " " + spell(object.Type())}
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method.Obj().Exported() {
			lines = append(lines, fmt.Sprintf("%s.%s %s", name, method.Obj().Name(), spell(method.Type())))
		}
	}
	switch shape := object.Type().Underlying().(type) {
	case *types.Struct:
		for i := range shape.NumFields() {
			if field := shape.Field(i); field.Exported() {
				key, _, _ := strings.Cut(reflect.StructTag(shape.Tag(i)).Get("json"), ",")
				lines = append(lines, strings.TrimSuffix(fmt.Sprintf("%s.%s %s json:%s", name, field.Name(), spell(field.Type()), key), " json:"))
			}
		}
		return append(lines, name+" struct")
	case *types.Interface: // one more method would break those who implement it
		var methods []string
		for method := range shape.Methods() {
			methods = append(methods, method.Name()+" "+spell(method.Type()))
		}
		return append(lines, fmt.Sprintf("%s interface{%s}", name, strings.Join(methods, "; ")))
	default:
		return append(lines, name+" "+spell(shape))
	}
}

func TestTheReleasedAPIIsKept(t *testing.T) {
	var api []string
	for _, p := range publicPackages(t) {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				api = append(api, declare(p.Scope().Lookup(name))...)
			}
		}
	}
	for _, line := range api {
		if strings.Contains(line, "internal/") {
			t.Errorf("this names a type that users cannot import: %s", line)
		}
	}
	testenv.Released(t, "api.txt", api)
}
