package railmilp_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// anyProblem returns small random problems of each kind in turn.
func anyProblem(seed uint64) railmilp.Problem {
	switch seed % 4 {
	case 0:
		return testproblems.Dispatch(seed / 4)
	case 1:
		return testproblems.RevisionOfEither(seed / 4)
	case 2:
		return corridortest.Random(seed/4, 3)
	default:
		return periodictest.Random(seed / 4)
	}
}

// variantsOf returns every model of a kind, with every strategy and every family of cuts.
func variantsOf(p railmilp.Problem, reference railmilp.Solution) (variants []railmilp.ModelOptions) {
	toolkit := railmilp.Builtin()
	for _, model := range toolkit.Models(p.Kind()) {
		variants = append(variants, railmilp.ModelOptions{Model: model.Name}, railmilp.ModelOptions{Model: model.Name, Cuts: "all"})
		if slices.Contains(model.Reads, decompose.OptionEditable) {
			variants = append(variants, railmilp.ModelOptions{Model: model.Name, Editable: true, Cuts: "all"})
		}
	}
	for _, strategy := range toolkit.BigMStrategies(p.Kind()) {
		if variants = append(variants, railmilp.ModelOptions{BigM: strategy.Name, Cuts: "none"}); strategy.Name == "oracle" {
			variants[len(variants)-1].Reference = reference
		}
	}
	for _, family := range toolkit.CutFamilies(p.Kind()) {
		variants = append(variants, railmilp.ModelOptions{Cuts: family.Name})
	}
	return variants
}

func TestEveryExportDecodesItsOwnStart(t *testing.T) {
	t.Parallel()
	backendtest.Need(t, "highs")
	start, trips := filepath.Join(t.TempDir(), "start.sol"), map[problem.Kind]int{}
	for seed := range max(12, testenv.Cases(uint64(28))) {
		p := anyProblem(seed)
		known, err := railmilp.Solve(t.Context(), p, railmilp.Options{Threads: 1, Iterations: 200})
		if err != nil {
			t.Fatal(err)
		}
		if known.Solution == nil {
			continue
		}
		for _, opts := range variantsOf(p, known.Solution) {
			var model bytes.Buffer
			if opts.Model != "lines" && opts.Model != "paths" && p.Kind() != problem.Corridor {
				opts.Start = known.Solution // which spares a search
			}
			if _, err := railmilp.Export(t.Context(), p, &model, railmilp.ExportOptions{ModelOptions: opts, StartFile: start}); err != nil {
				// A model may refuse a rule, or a period, by name.
				if !strings.Contains(err.Error(), "cannot honour") && !strings.Contains(err.Error(), "has no clock") {
					t.Errorf("seed %d, %+v: %v", seed, opts, err)
				}
				continue
			}
			answer, err := os.ReadFile(start)
			if err != nil {
				t.Fatal(err)
			}
			head, _, _ := bytes.Cut(model.Bytes(), []byte("\nROWS"))
			s, err := railmilp.Decode(t.Context(), p, bytes.NewReader(head), bytes.NewReader(answer))
			if trips[p.Kind()]++; err != nil || opts.Start != nil && p.Goal().Better(*known.Objective, s.Objective()) {
				t.Errorf("seed %d, %+v: decodes to %v (%v), from a start of %v", seed, opts, s, err, *known.Objective)
			}
		}
	}
	if len(trips) < 4 {
		t.Errorf("only these kinds made the trip: %v", trips)
	}
}

func TestAnExportOfTheFirstReleaseDecodesWhateverItsSymmetryRowsSay(t *testing.T) {
	file := func(ending string) string {
		return testenv.Root("testdata", "faults", "models", "decode-symmetry"+ending)
	}
	s, err := railmilp.DecodeFiles(t.Context(), readProblem(t, file(".json")), file(".v1.mps"), file(".v1.sol"))
	if err != nil || s.Objective() != 1320 {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestLargeTimesGiveNoFalseProof(t *testing.T) {
	for file, want := range map[string]float64{"highs-false-optimal-year": 45, "cbc-false-optimal": 18, "lpsolve-infeasible": 0, "highs-internal-error": 0} {
		p := readProblem(t, testenv.Root("testdata", "faults", "models", file+".json"))
		for _, backend := range []string{"highs", "lpsolve", "cbc"} {
			for _, opts := range []railmilp.ModelOptions{{BigM: "global"}, {BigM: "horizon"}, {BigM: "horizon", Cuts: "none"}} {
				opts.Backend = backend
				if result := solveMILP(t, p, opts); result.Status != railmilp.Optimal || *result.Objective != want {
					t.Errorf("%s, %+v: %+v, want the optimum %v", file, opts, result, want)
				}
			}
		}
	}
}

// later returns a problem in which every time but those of the trains from the given
// one on is later by some seconds.
func later(p *dispatch.Problem, seconds int64, trains int) *dispatch.Problem {
	for _, train := range p.Trains[:trains] {
		train[0].StartLB += seconds
		for i := range train {
			if i > 0 && train[i].StartLB > 0 {
				train[i].StartLB += seconds
			}
			if ub := train[i].StartUB; ub != nil {
				train[i].StartUB = new(*ub + seconds)
			}
		}
	}
	for i, c := range p.Objective {
		if c.Train < trains {
			p.Objective[i].Threshold += seconds
		}
	}
	return p
}

func TestEveryProofAtLargeTimesAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	for seed := range testenv.Cases(uint64(72)) {
		p := testproblems.Dispatch(seed)
		apart := seed%3 == 0 // one train stays behind, so that the span itself is large
		p = later(p, []int64{31_000_000, 99_000_000}[seed%2], len(p.Trains)-map[bool]int{true: 1}[apart])
		opts := railmilp.ModelOptions{Backend: []string{"highs", "lpsolve"}[seed/2%2], BigM: []string{"global", "horizon", "bounds"}[seed/4%3], Cuts: "none"}
		want, got := testproblems.DispatchOptimum(p), solveMILP(t, p, opts)
		switch {
		case got.Status == railmilp.Infeasible && want != nil, got.Bound != nil && want != nil && *got.Bound > want.Objective():
			t.Errorf("seed %d: a false proof: %+v against %v", seed, got, want)
		case !apart && want != nil && got.Status != railmilp.Optimal:
			t.Errorf("seed %d: %+v, want the optimum %v", seed, got, want.Objective())
		}
	}
}
