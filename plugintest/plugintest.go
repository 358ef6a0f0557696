// Package plugintest checks a plug-in against enumeration, on small random problems
// of each kind that it is for. Its author calls one function in a test:
//
//	func TestQueue(t *testing.T) { plugintest.Cuts(t, queue()) }
//
// Each function also takes problems of the author's own, small enough for the default
// method to prove. Those that solve a model need HiGHS or lp_solve, and skip without.
// For a backend, see package backends/conformance.
package plugintest

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

// Cuts checks that a family cuts off no optimum, as rows and separated, and that it has
// rows at all. If it claims to be universal, it must keep the optimum of other objectives too.
func Cuts(t testing.TB, family validinequalities.Family, own ...problem.Problem) {
	t.Helper()
	toolkit, rows := railmilp.Builtin(), 0
	must(t, toolkit.AddCuts(family))
	backend := needBackend(t, toolkit)
	for _, c := range casesOf(t, family.For, own) {
		with := railmilp.ModelOptions{Cuts: family.Name}
		if len(toolkit.BigMStrategies(c.Kind())) > 0 {
			with.BigM = "bounds" // which leaves the most for the rows to cut
		}
		separated, without := with, with
		separated.CutsAs, without.Cuts = "separated", "none"
		c.solve(t, toolkit, railmilp.Options{Method: "milp", ModelOptions: with}, true)
		c.solve(t, toolkit, railmilp.Options{Method: "milp", ModelOptions: separated}, true)
		rows += c.formulate(t, toolkit, with).Model.NumRows() - c.formulate(t, toolkit, without).Model.NumRows()
		if with.Editable, without.Editable = true, true; family.Universal {
			c.keepsEveryOptimum(t, backend, c.formulate(t, toolkit, with), c.formulate(t, toolkit, without))
		}
	}
	if rows == 0 && (family.Cliques == nil || family.Cliques.Rows != nil) {
		t.Errorf("the family %q has no row on any problem, so nothing was checked; pass a problem on which it has", family.Name)
	}
}

// BigM checks that a strategy's M cuts off no optimum.
func BigM(t testing.TB, strategy bigm.Strategy, own ...problem.Problem) {
	t.Helper()
	toolkit := railmilp.Builtin()
	must(t, toolkit.AddBigM(strategy))
	needBackend(t, toolkit)
	for _, c := range casesOf(t, among(problem.Dispatch, problem.Revision), own) {
		c.solve(t, toolkit, railmilp.Options{Method: "milp", ModelOptions: railmilp.ModelOptions{BigM: strategy.Name, Cuts: "none"}}, true)
	}
}

// Model checks that a model's optimum is the problem's or, if it is restricted, that
// it claims nothing false.
func Model(t testing.TB, model decompose.Model, own ...problem.Problem) {
	t.Helper()
	toolkit := railmilp.Builtin()
	must(t, toolkit.AddModel(model))
	needBackend(t, toolkit)
	solveAll(t, toolkit, casesOf(t, among(model.Kinds...), own), railmilp.Options{Method: "milp", ModelOptions: railmilp.ModelOptions{Model: model.Name}}, model.Lacks, !model.Restricted)
}

// Method checks that a method finds timetables, and that each of its bounds and proofs is true.
func Method(t testing.TB, method decompose.Method, own ...problem.Problem) {
	t.Helper()
	toolkit := railmilp.Builtin()
	must(t, toolkit.AddMethod(method))
	solveAll(t, toolkit, casesOf(t, among(method.Kinds...), own), railmilp.Options{Method: method.Name, Iterations: 100, TimeLimit: time.Second}, method.Lacks, false)
}

func solveAll(t testing.TB, toolkit *railmilp.Toolkit, cases []knownCase, opts railmilp.Options, lacks []string, exact bool) {
	t.Helper()
	found := false
	for _, c := range cases {
		ruled, hasRules := c.Problem.(interface{ Rules() []string })
		if !hasRules || !slices.ContainsFunc(ruled.Rules(), func(rule string) bool { return slices.Contains(lacks, rule) }) {
			found = c.solve(t, toolkit, opts, exact) || found
		}
	}
	if !found {
		t.Error("no problem got a timetable, so nothing was checked")
	}
}

func among(kinds ...problem.Kind) func(problem.Kind) bool {
	return func(kind problem.Kind) bool { return slices.Contains(kinds, kind) }
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func needBackend(t testing.TB, toolkit *railmilp.Toolkit) backends.Backend {
	t.Helper()
	backend, err := toolkit.OpenBackend("")
	if errors.Is(err, backends.ErrNotInstalled) {
		t.Skip(err)
	}
	must(t, err)
	return backend
}
