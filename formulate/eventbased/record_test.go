package eventbased_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
)

func lowered(seed uint64) (problem.Problem, *disjunctive.Program) {
	if seed%2 == 0 {
		p := testproblems.Dispatch(seed)
		return p, disjunctive.FromDispatch(p)
	}
	p := testproblems.RevisionWithRules(seed)
	return p, disjunctive.FromRevision(p)
}

// FuzzRecord damages a record, and reads random answers through it.
func FuzzRecord(f *testing.F) {
	for seed := range uint64(40) {
		f.Add(seed, seed)
	}
	f.Fuzz(func(t *testing.T, seed, damage uint64) {
		p, program := lowered(seed)
		m, err := eventbased.Build(t.Context(), program, eventbased.Options{BigM: "horizon", Editable: seed%4 < 2})
		if err != nil {
			t.Fatal(err)
		}
		sound, columns, random := m.Record(formulate.SolverTimes), m.MILP.NumCols(), rand.New(rand.NewPCG(seed, damage))
		if _, err := eventbased.ReadRecord(p, program.Clone(), sound[:len(sound)-1], columns); err == nil {
			t.Error("a record that is cut off is read")
		}
		values := slices.Clone(m.MILP.Lower)
		for _, d := range program.Decisions {
			if len(d.Choices) > 0 && m.Choice(d.When).Value(values) == 1 {
				values[max(0, int(m.Choice(d.Choices[0]))/2-1)] = 1
			}
		}
		for range 100 {
			record := slices.Clone(sound)
			record[random.IntN(len(record))] += byte(random.IntN(9) - 4)
			read, err := eventbased.ReadRecord(p, program.Clone(), record, columns)
			if err != nil {
				continue
			}
			for _, times := range []formulate.Times{formulate.SolverTimes, formulate.EarliestTimes} {
				if decoded, err := read(formulate.Answer{Values: values, Digits: 6, Times: times}); err == nil {
					p.Check(decoded.Solution)
				}
			}
		}
	})
}
