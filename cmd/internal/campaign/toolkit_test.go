//go:build unix

package campaign

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/pespsolve"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func TestAKindOfAPlugInIsReadAndChecked(t *testing.T) {
	kind := pespsolve.Kind() // for the parts that no campaign calls
	kind.Name, kind.Parse = "depot", func([]byte) (problem.Problem, error) { return dispatch.Parse([]byte(oneTrain)) }
	kind.Recognises = func(data []byte) bool { return string(data) == "# a depot" }
	kind.Open = func(path string) (problem.Problem, bool, error) {
		if !strings.HasSuffix(path, "folder.depot") {
			return nil, false, nil
		}
		p, err := kind.Parse(nil)
		return p, true, err
	}
	toolkit, dir := railmilp.Builtin(), folderWith(t, map[string]string{"file.depot": "# a depot"})
	must(t, toolkit.AddKind(kind))
	must(t, os.Mkdir(filepath.Join(dir, "folder.depot"), 0o700))
	plan := load(t, dir, "[[problems]]\nset = 's'\nfiles = '*.depot'\n"+rival("r", "answer 7 7"), LoadOptions{Toolkit: toolkit})
	var got []string
	for _, row := range execute(t, plan, t.TempDir(), Options{Toolkit: toolkit}).Rows {
		got = append(got, summary(row))
	}
	equal(t, got, []string{"feasible 7 checked=true ", "feasible 7 checked=true "})
}
