package smt_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/internal/test/z3test"
	"github.com/railmilp/railmilp/problem"
)

// randomProgram returns small dispatch and revision problems in turn, and now and then a crowded network.
func randomProgram(t testing.TB, seed uint64) (problem.Problem, *disjunctive.Program) {
	t.Helper()
	switch {
	case seed%100 == 99:
		p, err := generate.Dispatch(generate.DispatchOptions{Trains: 8, Stations: 3, Hours: 1, Window: new(int64(0)), Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		return p, disjunctive.FromDispatch(p)
	case seed%2 == 0:
		p := testproblems.Dispatch(seed)
		return p, disjunctive.FromDispatch(p)
	default:
		p := testproblems.RevisionOfEither(seed / 2)
		return p, disjunctive.FromRevision(p)
	}
}

// interview puts questions to a solver, and writes them down for Z3.
type interview struct {
	*smt.Solver
	program *disjunctive.Program
	// arcs turns the limit of an assumption, by its tag, into the arc that it stands for.
	arcs      []func(limit int64) disjunctive.Arc
	soft      []disjunctive.SoftArc
	questions bytes.Buffer
	answers   []string
}

func (q *interview) budget(term int, units int64) smt.Assumption {
	t := q.Prices().Terms[term]
	q.arcs = append(q.arcs, func(limit int64) disjunctive.Arc {
		if deviation, limited := t.Affords(limit); limited {
			return disjunctive.Arc{From: t.To, To: t.From, Gap: -t.Threshold - deviation, When: [2]disjunctive.Choice{t.When}}
		}
		return disjunctive.Arc{}
	})
	return q.Budget(term, units).Tagged(len(q.arcs) - 1)
}

func (q *interview) precedence(from, to disjunctive.Event, gap int64) smt.Assumption {
	when := [2]disjunctive.Choice{q.program.Events[from].When, q.program.Events[to].When}
	q.arcs = append(q.arcs, func(limit int64) disjunctive.Arc { return disjunctive.Arc{From: from, To: to, Gap: limit, When: when} })
	return q.Precedence(from, to, gap, false).Tagged(len(q.arcs) - 1)
}

func (q *interview) draw(random *rand.Rand) []smt.Assumption {
	var assumptions []smt.Assumption
	for term, t := range q.Prices().Terms {
		if random.IntN(3) > 0 {
			assumptions = append(assumptions, q.budget(term, t.At(random.Int64N(40)-1)))
		}
	}
	for range random.IntN(3) {
		pair := random.Perm(len(q.program.Events))
		assumptions = append(assumptions, q.precedence(disjunctive.Event(pair[0]), disjunctive.Event(pair[1]), random.Int64N(40)-30))
	}
	return assumptions
}

// expect notes what Z3 must answer under some assumptions.
func (q *interview) expect(assumptions []smt.Assumption, answer string) {
	q.questions.WriteString("(check-sat-assuming (")
	for _, a := range assumptions {
		fmt.Fprintf(&q.questions, "(not x%d) ", len(q.soft))
		q.soft = append(q.soft, disjunctive.SoftArc{Arc: q.arcs[a.Tag](a.Limit)})
	}
	q.questions.WriteString("))\n")
	q.answers = append(q.answers, answer)
}

// ask checks a schedule at once, and leaves every core, as found and as improved, to Z3.
func (q *interview) ask(t *testing.T, p problem.Problem, assumptions []smt.Assumption) {
	t.Helper()
	if core, found := q.Refute(t.Context(), []int32{0, int32(len(q.program.Trains) - 1)}, assumptions, 100); found {
		q.expect(core, "unsat")
	}
	answer, err := q.Solve(t.Context(), assumptions, 0)
	if err != nil {
		t.Fatal(err)
	}
	if answer.Status == smt.Infeasible {
		q.expect(assumptions, "unsat")
		q.expect(answer.Core, "unsat")
		q.expect(q.Sharpen(t.Context(), answer.Core), "unsat")
		least := q.Shrink(t.Context(), answer.Core, 0)
		if q.expect(least, "unsat"); len(least) > 1 {
			q.expect(least[1:], "sat")
		}
		return
	}
	q.expect(assumptions, "sat")
	s := answer.Schedule
	if verdict := p.Check(q.program.Solution(s)); !verdict.OK() {
		t.Fatal(verdict.Err())
	}
	if slices.ContainsFunc(assumptions, func(a smt.Assumption) bool {
		arc := q.arcs[a.Tag](a.Limit)
		return s.Picked[arc.When[0]] && s.Picked[arc.When[1]] && s.Times[arc.To]-s.Times[arc.From] < arc.Gap
	}) {
		t.Fatal("the schedule breaks an assumption")
	}
}

func TestAnswersAndCoresAgreeWithZ3(t *testing.T) {
	script := bytes.NewBufferString("(set-logic QF_IDL)\n")
	var want []string
	var seeds []uint64
	for seed := range uint64(2500) {
		p, program := randomProgram(t, seed)
		q, random := &interview{Solver: smt.New(program), program: program}, rand.New(rand.NewPCG(seed, 9))
		for range 3 {
			q.ask(t, p, q.draw(random))
		}
		script.WriteString("(push)\n")
		if _, err := program.WriteSMTLIB(t.Context(), script, disjunctive.SMTLIBOptions{Goal: disjunctive.NoGoal, Soft: q.soft}); err != nil {
			t.Fatal(err)
		}
		script.WriteString(q.questions.String() + "(pop)\n")
		want, seeds = append(want, q.answers...), append(seeds, slices.Repeat([]uint64{seed}, len(q.answers))...)
	}
	got, feasible := strings.Fields(z3test.Run(t, script)), 0
	if len(got) != len(want) {
		t.Fatalf("Z3 gave %d answers to %d questions", len(got), len(want))
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("seed %d: Z3 says %s where the engine says %s", seeds[i], got[i], want[i])
		}
		if want[i] == "sat" {
			feasible++
		}
	}
	if feasible < 2000 || len(want)-feasible < 2000 {
		t.Errorf("%d of %d questions are feasible", feasible, len(want))
	}
}

func TestASolverKeepsWhatItHasLearnt(t *testing.T) {
	p, err := generate.Dispatch(generate.DispatchOptions{Trains: 12, Stations: 4, Hours: 1, Window: new(int64(0))})
	if err != nil {
		t.Fatal(err)
	}
	s := smt.New(disjunctive.FromDispatch(p))
	var punctual []smt.Assumption
	for term := range s.Prices().Terms {
		punctual = append(punctual, s.Budget(term, 0))
	}
	var decisions [2]int64
	for i := range decisions {
		if answer, err := s.Solve(t.Context(), punctual, 0); err != nil || answer.Status != smt.Infeasible {
			t.Fatalf("%v, %v", answer.Status, err)
		}
		decisions[i] = s.Stats().Decisions
	}
	if decisions[0] == 0 || decisions[1] != decisions[0] {
		t.Errorf("the decisions so far were %v; the second search should need none", decisions)
	}
}
