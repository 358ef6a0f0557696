package explain_test

import (
	"context"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/lns"
	"github.com/railmilp/railmilp/decompose/revisionsolve"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

func reasonsOf(t *testing.T, p problem.Problem, solve func(context.Context, *decompose.Board) error) []string {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if err := solve(ctx, board); err != nil {
		t.Fatal(err)
	}
	return board.State().Reasons
}

// bothWays returns the rules that the exact search blames, and those that the SMT engine does.
func bothWays(t *testing.T, p *revision.Problem) [2][]string {
	t.Helper()
	exact := reasonsOf(t, p, func(ctx context.Context, board *decompose.Board) error {
		return revisionsolve.Solve(ctx, p, board, revisionsolve.Options{})
	})
	heading := slices.IndexFunc(exact, func(line string) bool { return strings.HasPrefix(line, "  ") }) - 1
	return [2][]string{exact[max(0, heading):], smt.Explain(t.Context(), disjunctive.FromRevision(p))}
}

func TestARevisionIsExplainedInItsOwnRules(t *testing.T) {
	p, err := revision.Parse([]byte(`{"kind": "revision", "version": 2, "existing": "movable", "horizon": "12:00", "weights": {"deviation": 1, "track_change": 1},
	 "sections": [
	  {"id": "Birch-Cedar", "type": "line", "clearance": 60, "tracks": [{"id": "1"}], "max_wait": 0},
	  {"id": "Cedar", "type": "station", "clearance": 60, "tracks": [{"id": "1"}, {"id": "2"}]}],
	 "trains": [
	  {"id": "R7", "direction": "up", "events": [
	   {"section": "Birch-Cedar", "begin": "08:00", "end": "08:10", "min_duration": 600, "track": "1"},
	   {"section": "Cedar", "begin": "08:10", "end": "08:11", "min_duration": 60, "track": "1", "stop": true}]},
	  {"id": "IC501", "direction": "up", "max_delay": 120, "events": [{"section": "Cedar", "begin": "08:12", "end": "08:15", "min_duration": 60, "track": "2"}]},
	  {"id": "Later", "direction": "up", "fixed": true, "events": [{"section": "Cedar", "begin": "10:00", "end": "10:05", "min_duration": 60, "track": "2"}]}],
	 "speed_restrictions": [{"section": "Birch-Cedar", "during": ["07:00", "09:00"], "extra": 300}],
	 "connections": [{"from": {"train": "R7", "section": "Cedar"}, "to": {"train": "IC501", "section": "Cedar"}, "min": 240}]}`))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"R7 and IC501 cannot both be scheduled:",
		"  Birch-Cedar takes 300 s longer from 07:00:00 until 09:00:00 (speed_restrictions): 120 s short",
		"  IC501 runs only if it leaves Cedar at least 240 s after R7 arrives at Cedar (connections): 120 s short",
		"  IC501 may be at most 120 s late (max_delay): 120 s short at Cedar",
		"  R7 is planned to start at Birch-Cedar at 08:00:00, and may not start earlier",
		"  IC501 is planned to start at Cedar at 08:12:00, and may not start earlier",
	}
	for _, got := range bothWays(t, p) {
		if !slices.Equal(got, want) {
			t.Errorf("got\n%s", strings.Join(got, "\n"))
		}
	}
}

// Of the two earliest times, either rules the deadline out, but only one shows by how much.
func TestTheShortfallComesFromTheRuleThatBinds(t *testing.T) {
	p := &dispatch.Problem{Trains: []dispatch.Train{{
		{Name: "Ash", StartLB: 900, MinDuration: 100, Successors: []int{1}},
		{Name: "Birch", StartLB: 600, MinDuration: 100, Successors: []int{2}},
		{Name: "Cedar", StartUB: new(int64(650))},
	}}}
	want := []string{
		"T0 cannot keep its own rules, even with the network to itself:",
		"  T0 must be at Cedar by 00:10:50 (start_ub): 450 s short",
		"  T0 may not be at Ash before 00:15:00 (start_lb): 450 s short",
	}
	alone := reasonsOf(t, p, func(_ context.Context, board *decompose.Board) error { return lns.BoundDispatch(p, board) })
	for _, got := range [][]string{alone, smt.Explain(t.Context(), disjunctive.FromDispatch(p))} {
		if !slices.Equal(got, want) {
			t.Errorf("got\n%s", strings.Join(got, "\n"))
		}
	}
}

// only returns the problem of the trains and works that a heading names.
func only(p *revision.Problem, heading string) *revision.Problem {
	q, out := *p, func(id string) bool { return !strings.Contains(heading, id) }
	q.Trains = slices.DeleteFunc(slices.Clone(p.Trains), func(t revision.Train) bool { return out(t.ID) })
	q.Insertions = slices.DeleteFunc(slices.Clone(p.Insertions), func(t revision.Insertion) bool { return out(t.ID) })
	q.Maintenance = slices.DeleteFunc(slices.Clone(p.Maintenance), func(m revision.Maintenance) bool { return out(m.ID) })
	q.Connections = slices.DeleteFunc(slices.Clone(p.Connections), func(c revision.Connection) bool { return out(c.From.Train) || out(c.To.Train) })
	return &q
}

func TestTheTrainsNamedAreInfeasibleAndNoShortfallIsTooLarge(t *testing.T) {
	lateBy, shortfalls := regexp.MustCompile(`^  (T\d) may be .*\(max_delay\): (\d+) s short at `), 0
	for seed := range testenv.Cases(uint64(400)) {
		p := testproblems.RevisionWithRules(seed)
		if !math.IsInf(testproblems.RevisionOptimum(p), 1) {
			continue
		}
		for _, lines := range bothWays(t, p) {
			if len(lines) < 2 || !slices.ContainsFunc(lines[1:], func(line string) bool { return strings.Contains(line, " (") }) {
				t.Fatalf("seed %d: no rule is named in %q", seed, lines)
			}
			for _, line := range lines {
				q := only(p, lines[0])
				if found := lateBy.FindStringSubmatch(line); found != nil {
					seconds, _ := strconv.ParseInt(found[2], 10, 64)
					train := &q.Trains[slices.IndexFunc(q.Trains, func(t revision.Train) bool { return t.ID == found[1] })]
					train.MaxDelay, shortfalls = new(*train.MaxDelay+seconds-1), shortfalls+1
				} else if line != lines[0] {
					continue
				}
				if !math.IsInf(testproblems.RevisionOptimum(q), 1) {
					t.Fatalf("seed %d: there is a timetable in spite of %q in %q", seed, line, lines)
				}
			}
		}
	}
	if shortfalls == 0 {
		t.Error("no max_delay was blamed")
	}
}
