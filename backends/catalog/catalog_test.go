package catalog_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/internal/test/backendtest"
)

func ExampleOpen() {
	fmt.Println(catalog.Names())
	_, err := catalog.Open("higs")
	fmt.Println(err)
	// Output:
	// [highs lpsolve cbc glpk scip gurobi cplex]
	// backend "higs" is unknown; did you mean "highs"?
}

func TestAnAbsentSolverSaysHowToGetIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	t.Setenv("RAILMILP_CACHE", t.TempDir())
	for name, advice := range map[string]string{"cbc": "apt install coinor-cbc", "scip": "pip install pyscipopt"} {
		t.Setenv("RAILMILP_PYTHON", "")
		t.Setenv("RAILMILP_"+strings.ToUpper(name)+"_PROGRAM", "")
		b, err := catalog.Open(name)
		if b != nil || !errors.Is(err, backends.ErrNotInstalled) || !strings.Contains(err.Error(), advice) {
			t.Errorf("%s: got %v and error %v", name, b, err)
		}
	}
}

func TestInProcessPrefersHiGHSAndReportsABrokenOne(t *testing.T) {
	backendtest.Need(t, "highs")
	if b, err := catalog.InProcess(); err != nil || b.Name() != "highs" {
		t.Fatalf("got %v and error %v", b, err)
	}
	text := filepath.Join(t.TempDir(), "libhighs.so")
	if err := os.WriteFile(text, []byte("no library"), 0o600); err != nil {
		t.Fatal(err)
	}
	another := backendtest.Need(t, "lpsolve").(interface{ Path() string }).Path()
	for path, want := range map[string]string{text: "cannot load RAILMILP_HIGHS_LIBRARY", another: "has no function Highs_"} {
		t.Setenv("RAILMILP_HIGHS_LIBRARY", path)
		if _, err := catalog.InProcess(); err == nil || errors.Is(err, backends.ErrNotInstalled) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got error %v, want %q", path, err, want)
		}
	}
}
