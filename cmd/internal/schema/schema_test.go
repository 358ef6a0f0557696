package schema_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/railmilp/railmilp/cmd/internal/schema"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func published(name string) string { return testenv.Root("schemas", name+".schema.json") }

func TestPublishedSchemasAreCurrent(t *testing.T) {
	for _, name := range schema.Names() {
		var want bytes.Buffer
		must(t, schema.Write(&want, name))
		if got, err := os.ReadFile(published(name)); err != nil || !bytes.Equal(got, want.Bytes()) {
			t.Errorf("out of date (%v); run: go run ./cmd/railmilp schema %s -o schemas/%[2]s.schema.json", err, name)
		}
	}
}

// validate checks a file against the schema of the kind that it claims.
func validate(t *testing.T, data []byte) error {
	t.Helper()
	var head struct {
		Kind   string          `json:"kind"`
		Events json.RawMessage `json:"events"`
	}
	must(t, json.Unmarshal(data, &head))
	if head.Events != nil && head.Kind == "" {
		head.Kind = "dispatch-solution"
	}
	compiled, err := jsonschema.NewCompiler().Compile(published(cmp.Or(head.Kind, "dispatch")))
	must(t, err)
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	must(t, err)
	return compiled.Validate(document)
}

func validateFiles(t *testing.T, paths []string) {
	t.Helper()
	for _, path := range paths {
		data, err := jsonfile.Read(path)
		must(t, err)
		if err := validate(t, data); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestExamplesFit(t *testing.T) {
	paths, err := filepath.Glob(testenv.Root("examples", "*.json"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	validateFiles(t, paths)
}

func TestReferenceFilesFit(t *testing.T) {
	for _, pattern := range []string{"cases/*.json", "data/periodic/*", "data/displib/smi_close_4*", "data/displib/best/smi_close_4*"} {
		// A case's levels are neither a problem nor a solution.
		validateFiles(t, slices.DeleteFunc(testenv.SharedGlob(t, pattern), func(path string) bool { return strings.HasSuffix(path, ".levels.json") }))
	}
}

func TestMistakesDoNotFit(t *testing.T) {
	const sound = `{"kind": "corridor", "version": 1, "stations": [{"id": "A", "arrival_headway": 60, "departure_headway": 60}], "trains": [
		{"id": "1", "profit": 1, "shift_penalty": 0, "stretch_penalty": 0, "calls": [{"station": "A", "departure": "25:10"}]}]}`
	must(t, validate(t, []byte(sound)))
	for right, wrong := range map[string]string{`"departure":`: `"depature":`, `25:10`: `8.05`, `: 60,`: `: -60,`, `"profit": 1,`: ``, `"version": 1`: `"version": 2`} {
		if validate(t, []byte(strings.Replace(sound, right, wrong, 1))) == nil {
			t.Errorf("%s in place of %s passes", wrong, right)
		}
	}
}
