// Command subproblems gives the SMT engine and Z3 the same feasibility subproblems
// of set-covering Benders, and prints their times for a campaign.
//
//	subproblems PROBLEM
//
// Both get the same tightened windows, start cold, keep what they learn, and give a
// core for each subproblem that is infeasible.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: subproblems PROBLEM")
	}
	if err := compare(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func compare(ctx context.Context, path string) error {
	read, err := railmilp.ReadProblem(path)
	if err != nil {
		return err
	}
	d, isDispatch := read.(*dispatch.Problem)
	if !isDispatch {
		return errors.New("this needs a dispatch problem")
	}
	p, grid := disjunctive.FromDispatch(d), deviation.Grid{Max: 1800, Steps: 10}
	deviation.Limit(p, grid.Max)
	started := time.Now()
	subproblems, err := solveAll(ctx, p, grid)
	engine := time.Since(started)
	if err != nil {
		return err
	}
	z3, err := timeZ3(ctx, p, subproblems)
	if err != nil {
		return err
	}
	_, err = fmt.Printf(`{"status": "unknown", "stats": {"subproblems": %d, "engine_seconds": %g, "z3_seconds": %g}}`+"\n",
		len(subproblems), engine.Seconds(), z3.Seconds())
	return err
}

// subproblem is the units that each term is allowed, and whether a timetable keeps to them.
type subproblem struct {
	allowed  []int64
	feasible bool
}

// solveAll solves every subproblem that the paper's random master meets.
func solveAll(ctx context.Context, p *disjunctive.Program, grid deviation.Grid) (all []subproblem, err error) {
	s, random := smt.New(p), rand.New(rand.NewPCG(1, 1))
	terms := s.Prices().Terms
	allowed, budgets := make([]int64, len(terms)), make([]smt.Assumption, len(terms))
	for more := true; more; {
		for term, units := range allowed {
			budgets[term] = s.Budget(term, units)
		}
		answer, err := s.Solve(ctx, budgets, 0)
		if err != nil {
			return nil, err
		}
		all = append(all, subproblem{slices.Clone(allowed), answer.Status == smt.Feasible})
		if more = len(answer.Core) > 0; more {
			term := answer.Core[random.IntN(len(answer.Core))].Tag
			allowed[term], more = grid.RoundUp(terms[term], allowed[term]+1)
		}
	}
	return all, nil
}

// timeZ3 puts the subproblems to one incremental Z3, and fails if it answers otherwise.
func timeZ3(ctx context.Context, p *disjunctive.Program, subproblems []subproblem) (time.Duration, error) {
	script, err := scriptOf(ctx, p, subproblems)
	if err != nil {
		return 0, err
	}
	z3 := exec.CommandContext(ctx, "z3", "-in")
	z3.Stdin = script
	started := time.Now()
	out, err := z3.Output()
	if err != nil {
		return 0, fmt.Errorf("z3: %w", err)
	}
	took := time.Since(started)
	answers := slices.DeleteFunc(strings.Fields(string(out)), func(word string) bool { return word != "sat" && word != "unsat" })
	if !slices.EqualFunc(answers, subproblems, func(answer string, sub subproblem) bool { return (answer == "sat") == sub.feasible }) {
		return 0, fmt.Errorf("the engine and Z3 disagree; Z3 says %v", answers)
	}
	return took, nil
}

func scriptOf(ctx context.Context, p *disjunctive.Program, subproblems []subproblem) (*bytes.Buffer, error) {
	terms, numbers := deviation.Price(p).Terms, map[smt.Charge]int{}
	opts := disjunctive.SMTLIBOptions{Goal: disjunctive.NoGoal}
	var questions bytes.Buffer
	for _, sub := range subproblems {
		questions.WriteString("(check-sat-assuming (")
		for term, t := range terms {
			charge := smt.Charge{Term: term, Units: sub.allowed[term]}
			if _, known := numbers[charge]; !known {
				seconds, _ := t.Affords(charge.Units)
				arc := disjunctive.Arc{From: t.To, To: t.From, Gap: -t.Threshold - seconds, When: [2]disjunctive.Choice{t.When}}
				numbers[charge], opts.Soft = len(opts.Soft), append(opts.Soft, disjunctive.SoftArc{Arc: arc})
			}
			fmt.Fprintf(&questions, "(not x%d)", numbers[charge])
		}
		questions.WriteString("))\n")
		if !sub.feasible {
			questions.WriteString("(get-unsat-core)\n")
		}
	}
	script := bytes.NewBufferString("(set-option :produce-unsat-cores true)\n(set-logic QF_IDL)\n")
	_, err := p.WriteSMTLIB(ctx, script, opts)
	script.Write(questions.Bytes())
	return script, err
}
