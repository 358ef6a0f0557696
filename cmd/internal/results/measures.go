package results

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/problem"
)

// Throughout this package, NaN is a measure that has no value.

// run is a row with what is known of its problem.
type run struct {
	campaign.Row
	subject *subject
}

// subject is a problem with all its runs.
type subject struct {
	campaign.Problem
	goal problem.Goal
	runs []run
	// best is the best objective known, from any source that was checked.
	best float64
	// reference is what gaps are measured from: the campaign's best known value
	// if it has one, and otherwise best.
	reference float64
}

// score pairs each row with its problem. Both keep the plan's order.
func score(results *campaign.Results) ([]*subject, []run) {
	var subjects []*subject
	named := map[string]*subject{}
	for _, p := range results.Plan.Problems {
		named[p.Name] = &subject{Problem: p, best: valueOf(p.BestKnown)}
		subjects = append(subjects, named[p.Name])
	}
	var runs []run
	for _, row := range results.Rows {
		s := named[row.Problem]
		if s == nil {
			continue
		}
		runs, s.runs = append(runs, run{row, s}), append(s.runs, run{row, s})
		s.goal.Maximise = s.goal.Maximise || row.Maximise
		if row.Checked && (math.IsNaN(s.best) || s.goal.Better(valueOf(row.Objective), s.best)) {
			s.best = valueOf(row.Objective)
		}
	}
	for _, s := range subjects {
		s.reference = s.best
		if s.BestKnown != nil {
			s.reference = *s.BestKnown
		}
	}
	return subjects, runs
}

func valueOf(p *float64) float64 {
	if p == nil {
		return math.NaN()
	}
	return *p
}

func (r run) proven() bool { return r.Status == campaign.Optimal || r.Status == campaign.Infeasible }

// finished reports whether a run did all its task.
func (r run) finished() bool {
	return r.proven() || r.Status == campaign.Exported || r.Status == campaign.Imported
}

func (r run) objective() float64 { return valueOf(r.Objective) }

// time counts a run that has no answer, or was stopped by its limit, at the limit.
// How soon before it a solver gives up is no merit.
func (r run) time() float64 {
	if r.Status.Failed() || r.Status == campaign.Unknown || !r.finished() && r.Seconds >= 0.95*r.TimeLimit {
		return r.TimeLimit
	}
	return min(r.Seconds, r.TimeLimit)
}

// gapOf is (objective − reference) / max(|reference|, 1), with the sign that
// makes worse positive.
func (s *subject) gapOf(objective float64) float64 {
	if campaign.Same(objective, s.reference) {
		return 0
	}
	gap := (objective - s.reference) / max(math.Abs(s.reference), 1)
	if s.goal.Maximise {
		return -gap
	}
	return gap
}

func (r run) gap() float64 { return r.subject.gapOf(r.objective()) }

// gapAt is the gap of the best solution by a time. At its limit a run has its
// final solution, and beyond it no measure.
func (r run) gapAt(seconds float64) float64 {
	if seconds == r.TimeLimit {
		return r.gap()
	}
	gap := math.NaN()
	for _, point := range r.Trace {
		if point.Seconds <= seconds && seconds < r.TimeLimit {
			gap = r.subject.gapOf(point.Objective)
		}
	}
	return gap
}

// orWorst extends a gap to the runs that lack it for want of a solution, on a problem
// that has one. They count as 100 %, or as the problem's worst run if that is worse,
// so that leaving a bad result out never pays.
func orWorst(gap func(run) float64) func(run) float64 {
	return orWorstIf(gap, func(r run) bool { return r.Objective == nil })
}

func orWorstIf(gap func(run) float64, lacksSolution func(run) bool) func(run) float64 {
	return func(r run) float64 {
		if value := gap(r); !math.IsNaN(value) || r.Task != campaign.Solve || math.IsNaN(r.subject.best) || !lacksSolution(r) {
			return value
		}
		return most(append(measured(r.subject.runs, gap), 1))
	}
}

// provenGap is |objective − bound| / max(|objective|, 1), by the run's own bound.
func (r run) provenGap() float64 {
	return railmilp.Gap(r.objective(), valueOf(r.Bound))
}

// primalGap is Berthold's: |objective − best| / max(|objective|, |best|), and 1
// if their signs differ.
func primalGap(objective, best float64) float64 {
	if campaign.Same(objective, best) {
		return 0
	}
	return min(1, math.Abs(objective-best)/max(math.Abs(objective), math.Abs(best)))
}

// primalGapAt is the primal gap at a time, which is 1 before the first solution.
func (r run) primalGapAt(seconds float64) float64 {
	if r.Task != campaign.Solve || math.IsNaN(r.subject.best) {
		return math.NaN()
	}
	gap := 1.0
	for _, point := range r.Trace {
		if min(point.Seconds, r.TimeLimit) <= seconds {
			gap = primalGap(point.Objective, r.subject.best)
		}
	}
	return gap
}

// primalIntegral integrates the primal gap up to the time limit.
func (r run) primalIntegral() float64 {
	integral, since, gap := 0.0, 0.0, r.primalGapAt(-1)
	for _, point := range r.Trace {
		at := min(point.Seconds, r.TimeLimit)
		integral += gap * (at - since)
		since, gap = at, primalGap(point.Objective, r.subject.best)
	}
	return integral + gap*(r.TimeLimit-since)
}

func (r run) stat(key string) float64 {
	if value, ok := r.Stats[key]; ok {
		return value
	}
	return math.NaN()
}

// measured returns the values that a measure has on some runs.
func measured(runs []run, measure func(run) float64) []float64 {
	var values []float64
	for _, r := range runs {
		if value := measure(r); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

func mean(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return stat.Mean(values, nil)
}

func most(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return slices.Max(values)
}

// shiftedMean is the shifted geometric mean, exp(mean(ln(v + shift))) − shift.
func shiftedMean(values []float64, shift float64) float64 {
	logs := make([]float64, len(values))
	for i, value := range values {
		logs[i] = math.Log1p(value / shift)
	}
	return shift * math.Expm1(mean(logs))
}

func filter(runs []run, keep func(run) bool) []run {
	var kept []run
	for _, r := range runs {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

func ofEntry(runs []run, entry string) []run {
	return filter(runs, func(r run) bool { return r.Entry == entry })
}

// partition groups runs by a key, in the order in which the keys first come.
func partition(runs []run, key func(run) string) (keys []string, groups [][]run) {
	index := map[string]int{}
	for _, r := range runs {
		k := key(r)
		if _, ok := index[k]; !ok {
			index[k] = len(keys)
			keys, groups = append(keys, k), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], r)
	}
	return keys, groups
}

func byProblem(runs []run) [][]run {
	_, groups := partition(runs, func(r run) string { return r.Problem })
	return groups
}
