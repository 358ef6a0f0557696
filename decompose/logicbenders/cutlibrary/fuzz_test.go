package cutlibrary_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// FuzzLibraryAndRegions gives a file to both readers of logic-based Benders. No change
// to a library's content goes unnoticed, and regions give each resource one place.
func FuzzLibraryAndRegions(f *testing.F) {
	path, program := filepath.Join(f.TempDir(), "file.json"), disjunctive.FromDispatch(line())
	if err := cutlibrary.Add(f.Context(), path, cutlibrary.FingerprintOf(line()), scenario(4711, 2)); err != nil {
		f.Fatal(err)
	}
	want, err := cutlibrary.Read(path)
	if err != nil {
		f.Fatal(err)
	}
	library, err := os.ReadFile(path)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(library)
	f.Add([]byte(`{"version": 1, "regions": [{"name": "station", "resources": ["main0", "main0"]}, {"resources": ["loop0"]}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := cutlibrary.Read(path); err == nil && !cmp.Equal(want, got, cmpopts.EquateEmpty()) {
			t.Errorf("a changed library is taken:\n%s", cmp.Diff(want, got))
		}
		listed, err := regions.Read(path, program)
		if err != nil {
			return
		}
		regionOf, count, err := regions.Assign(program, listed)
		if err != nil {
			t.Fatal(err)
		}
		for r, resource := range program.Resources {
			for i, region := range listed {
				if slices.Contains(region.Resources, resource.Name) != (regionOf[r] == i) || regionOf[r] >= count {
					t.Errorf("%s is in region %d of %d, against %v", resource.Name, regionOf[r], count, listed)
				}
			}
		}
	})
}
