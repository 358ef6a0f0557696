package pathpacking_test

import (
	"encoding/json"
	"testing"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/test/corridortest"
)

// FuzzPool takes a pool of paths as the comments of an exported model hold it. A
// pool that is accepted gives a model in which each path alone is a timetable.
func FuzzPool(f *testing.F) {
	p := corridortest.Random(1, 3)
	for i := range p.Trains {
		p.Trains[i].Mandatory = false
	}
	g, err := pathpacking.NewGraph(p, pathpacking.Limits{})
	if err != nil {
		f.Fatal(err)
	}
	var firsts []pathpacking.Path
	for train := range g.Trains {
		paths := corridortest.Paths(g, train)
		firsts = append(firsts, paths[:min(2, len(paths))]...)
	}
	seed, err := json.Marshal(firsts)
	if err != nil || len(firsts) == 0 {
		f.Fatal(firsts, err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		var pool []pathpacking.Path
		if json.Unmarshal(data, &pool) != nil {
			return
		}
		model, err := g.Paths(t.Context(), pool, pathpacking.ModelOptions{})
		if err != nil {
			return
		}
		for col := range model.Model.NumCols() {
			values := make([]float64, model.Model.NumCols())
			values[col] = 1
			if s, err := model.Decode(values); err != nil || !p.Check(s).OK() {
				t.Errorf("column %d alone is no timetable: %v", col, err)
			}
		}
	})
}
