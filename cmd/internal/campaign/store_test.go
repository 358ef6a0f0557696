package campaign

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

// TestFrozenResultsOpenWhole notices a key that is no longer read, which readStored passes over.
func TestFrozenResultsOpenWhole(t *testing.T) {
	s := store(testenv.Root("testdata", "stored", "v1", "results"))
	strictly := func(path string) *json.Decoder {
		data, err := os.ReadFile(path)
		must(t, err)
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		return decoder
	}
	var plan storedPlan
	must(t, strictly(s.path("plan.json")).Decode(&plan))
	equal(t, len(plan.Work.Runs), 3)
	for _, r := range plan.Work.Runs {
		var row storedRow
		must(t, strictly(s.rowPath(r.ID)).Decode(&row))
		if r.Task == Solve {
			equal(t, readTrace(s.path("runs", r.ID, "trace.csv"))[0].Objective, row.Trace[0].Objective)
		}
	}
}
