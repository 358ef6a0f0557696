package railmilp_test

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// bindingRow returns a row that an optimum of a problem breaks. It takes the middle
// event of each train, and of those the one a third of the way through the day and the
// next, and wants a quarter of an hour more between them.
func bindingRow(p *dispatch.Problem, optimum railmilp.Solution) string {
	program := disjunctive.FromDispatch(p)
	times, first := program.ScheduleOf(optimum).Times, program.Routes().First
	var middles []disjunctive.Event
	for train := range program.Trains {
		var free []disjunctive.Event
		for e := first[train]; e < first[train+1]; e++ {
			if info := program.Events[e]; info.When == disjunctive.Always && info.Latest > times[e]+900 {
				free = append(free, e)
			}
		}
		if len(free) > 0 {
			middles = append(middles, free[(len(free)-1)/2])
		}
	}
	slices.SortStableFunc(middles, func(a, b disjunctive.Event) int { return cmp.Compare(times[a], times[b]) })
	name := func(e disjunctive.Event) string {
		return fmt.Sprintf("time(%s,%s)", program.Trains[program.Events[e].Train], program.Events[e].Place)
	}
	a, b := middles[(len(middles)-1)/3], middles[(len(middles)-1)/3+1]
	return fmt.Sprintf("%s - %s >= %d", name(b), name(a), times[b]-times[a]+900)
}

// BenchmarkAddedRow solves each DISPLIB problem that auto proves in ten seconds again,
// with a row that binds. Run it with -benchtime 1x.
func BenchmarkAddedRow(b *testing.B) {
	for _, path := range testenv.SharedGlob(b, "data/displib/*.json.gz") {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".json.gz"), func(b *testing.B) {
			p := testproblems.ReadDispatch(b, path)
			plain, err := railmilp.Solve(b.Context(), p, railmilp.Options{Threads: 1, TimeLimit: 10 * time.Second})
			if err != nil || plain.Status != railmilp.Optimal {
				b.Skipf("not proven as it is (%v)", err)
			}
			rows, err := lpfile.Parse("row", []byte(bindingRow(p, plain.Solution)))
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				result, err := railmilp.Solve(b.Context(), p, railmilp.Options{Threads: 1, ModelOptions: railmilp.ModelOptions{Add: rows}})
				if err != nil || result.Solution == nil {
					b.Fatalf("%s: %s (%v)", rows.Rows[0].Text, result.Status, err)
				}
				b.ReportMetric(*result.FirstSolutionSeconds, "s-to-first")
				b.ReportMetric(*result.Objective-*plain.Objective, "extra-cost")
				b.ReportMetric(map[bool]float64{true: 1}[result.Status == railmilp.Optimal], "proven")
			}
		})
	}
}
