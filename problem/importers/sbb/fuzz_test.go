package sbb_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/importers/sbb"
)

// FuzzParse holds that a scenario is refused or gives a valid problem file, and
// that a valid solution keeps its cost when it is written and read again.
func FuzzParse(f *testing.F) {
	f.Add([]byte(junction), []byte(junctionSolution))
	f.Add([]byte(strings.NewReplacer(`"route": 2, `, "", `"id": 2, "route_paths"`, `"route_paths"`).Replace(junction)), []byte(strings.Replace(junctionSolution, "2#1", "#1", 1)))
	f.Fuzz(func(t *testing.T, scenarioFile, solutionFile []byte) {
		s, err := sbb.Parse(scenarioFile)
		if err != nil {
			return
		}
		file, err := json.Marshal(s.Problem)
		must(t, err)
		_, err = dispatch.Parse(file)
		must(t, err)
		solution, err := judge(s, solutionFile)
		if err != nil {
			return
		}
		var written bytes.Buffer
		must(t, s.WriteSolution(&written, solution))
		if again, err := judge(s, written.Bytes()); err != nil || again.ObjectiveValue != solution.ObjectiveValue {
			t.Errorf("%v comes back as %v (%v) from\n%s", solution, again, err, &written)
		}
	})
}
