package floors_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose/internal/floors"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
	"github.com/railmilp/railmilp/validinequalities"
)

func find(t *testing.T, p *disjunctive.Program, start *disjunctive.Schedule, cutoff float64) floors.Result {
	t.Helper()
	found, err := floors.Find(t.Context(), p, floors.Options{Start: start, Cutoff: cutoff, Work: 1_000_000})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func weightsOf(f validinequalities.Floor, trains int) []float64 {
	weights := make([]float64, trains)
	for i, train := range f.Trains {
		weights[train] = f.Weights[i]
	}
	return weights
}

// leastOfDispatch enumerates the least weighted cost of a problem's trains.
func leastOfDispatch(p *dispatch.Problem, weights []float64) float64 {
	for i := range p.Objective {
		c := &p.Objective[i]
		c.Coeff, c.Increment = c.Coeff*int64(weights[c.Train]), c.Increment*int64(weights[c.Train])
	}
	if best := testproblems.DispatchOptimum(p); best != nil {
		return best.Objective()
	}
	return math.Inf(1)
}

// leastOfRevision does so for a revision problem, less what every timetable pays.
func leastOfRevision(p *revision.Problem, weights []float64) float64 {
	weightOf := map[string]float64{}
	scale := func(id string, weight **int64, cancel **float64) {
		if weightOf[id], weights = weights[0], weights[1:]; *weight == nil {
			*weight = new(int64(1))
		}
		if *weight = new(**weight * int64(weightOf[id])); *cancel != nil {
			*cancel = new(**cancel * weightOf[id])
		}
	}
	for i := range p.Trains {
		scale(p.Trains[i].ID, &p.Trains[i].Weight, &p.Trains[i].CancelCost)
	}
	for i := range p.Insertions {
		scale(p.Insertions[i].ID, &p.Insertions[i].Weight, &p.Insertions[i].CancelCost)
	}
	for i, c := range p.Connections {
		if c.BreakCost != nil {
			p.Connections[i].BreakCost = new(*c.BreakCost * weightOf[c.To.Train])
		}
	}
	return testproblems.RevisionOptimum(p) - disjunctive.FromRevision(p).Constant
}

func TestNoTimetableIsBelowAFloor(t *testing.T) {
	if testing.Short() {
		t.Skip("enumeration is slow")
	}
	var met, uneven [2]int
	for seed := range uint64(250) {
		least := [2]func([]float64) float64{
			func(w []float64) float64 { return leastOfDispatch(testproblems.Dispatch(seed), w) },
			func(w []float64) float64 { return leastOfRevision(testproblems.RevisionOfEither(seed), w) },
		}
		for kind, p := range [...]*disjunctive.Program{disjunctive.FromDispatch(testproblems.Dispatch(seed)), disjunctive.FromRevision(testproblems.RevisionOfEither(seed))} {
			for _, f := range find(t, p, nil, math.Inf(1)).Floors {
				want := least[kind](weightsOf(f, len(p.Trains)))
				if f.Least > want+1e-6 {
					t.Fatalf("seed %d, kind %d: the floor %v is above %v", seed, kind, f, want)
				}
				if len(f.Trains) > 1 && f.Least > want-1e-6 {
					met[kind]++
				}
				if slices.Max(f.Weights) > 1 {
					uneven[kind]++
				}
			}
		}
	}
	if min(met[0], met[1]) < 20 || min(uneven[0], uneven[1]) < 5 {
		t.Errorf("%v floors of several trains can be met, and %v have weights", met, uneven)
	}
}

// programs has a line that is crowded enough for groups of four.
func programs(seed uint64) []*disjunctive.Program {
	all := []*disjunctive.Program{disjunctive.FromDispatch(testproblems.Dispatch(seed)), disjunctive.FromRevision(testproblems.RevisionOfEither(seed))}
	if seed%10 == 0 {
		all = append(all, disjunctive.FromDispatch(testproblems.Line{Seed: seed, Loops: 2, Coming: 7, Interval: 500}.Problem()))
	}
	return all
}

// reweighted returns a program in which each train's costs have a weight.
func reweighted(p *disjunctive.Program, weights []float64) *disjunctive.Program {
	p = p.Clone()
	p.Costs, p.Constant = slices.Clone(p.Costs), 0
	for i := range p.Costs {
		c := &p.Costs[i]
		weight := weights[p.Events[max(c.From, c.To)].Train]
		c.Slope, c.Step = weight*c.Slope, weight*c.Step
	}
	for i := 1; i < len(p.Choices); i++ {
		p.Choices[i].Cost *= weights[p.Choices[i].Train]
	}
	return p
}

// samples returns an optimal schedule and then those that are best under other weights, or nil.
func samples(t *testing.T, p *disjunctive.Program, seed uint64) (all []*disjunctive.Schedule) {
	t.Helper()
	random, weights := rand.New(rand.NewPCG(seed, 3)), slices.Repeat([]float64{1}, len(p.Trains))
	for range 6 {
		optimum, err := smt.New(reweighted(p, weights)).Optimise(t.Context(), smt.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if optimum.Schedule == nil {
			return nil
		}
		all = append(all, optimum.Schedule)
		for i := range weights {
			weights[i] = float64(1 + random.IntN(3)*random.IntN(3))
		}
	}
	return all
}

func TestFloorsAndLimitsKeepEveryTimetableWithinTheCutoff(t *testing.T) {
	narrowed := 0
	for seed := range uint64(150) {
		for kind, p := range programs(seed) {
			all := samples(t, p, seed)
			for _, start := range all[:min(len(all), 3)] {
				cutoff, limited, plain := p.Cost(start), p.Clone(), p.Clone()
				limited.Tighten(cutoff)
				plain.Tighten(cutoff)
				found := find(t, limited, start, cutoff)
				if limited.LimitCosts(found.Limits); !slices.Equal(limited.Events, plain.Events) {
					narrowed++
				}
				for _, s := range all {
					if p.Cost(s) <= cutoff && (!limited.Fits(s) || !keeps(p, s, found)) {
						t.Fatalf("seed %d, kind %d: a timetable of cost %v is lost under the cutoff %v", seed, kind, p.Cost(s), cutoff)
					}
				}
			}
		}
	}
	if narrowed < 50 {
		t.Errorf("the limits narrowed only %d programs", narrowed)
	}
}

func keeps(p *disjunctive.Program, s *disjunctive.Schedule, found floors.Result) bool {
	costOf := func(f validinequalities.Floor) float64 { return reweighted(p, weightsOf(f, len(p.Trains))).Cost(s) }
	for train, limit := range found.Limits {
		if costOf(validinequalities.Floor{Trains: []int32{int32(train)}, Weights: []float64{1}}) > limit {
			return false
		}
	}
	return !slices.ContainsFunc(found.Floors, func(f validinequalities.Floor) bool { return costOf(f) < f.Least-1e-6 })
}

// The rows must lift a model's LP to the floors' own bound, keep the start, and lift
// neither the whole model nor the first of its rounds above the optimum.
func TestTheRowsGiveAModelTheBoundOfTheFloors(t *testing.T) {
	highs := backendtest.Need(t, "highs")
	for seed := range uint64(120) {
		for kind, p := range programs(seed) {
			all := samples(t, p, seed)
			if all == nil {
				continue
			}
			opts, found := eventbased.Options{BigM: "bounds", Start: all[1]}, find(t, p, all[1], math.Inf(1))
			relaxation, _ := eventbased.NewRelaxation(p, opts)
			whole, _ := eventbased.Build(t.Context(), p, opts)
			first, _ := relaxation.Build(t.Context())
			for _, m := range []*eventbased.Model{whole, first} {
				if err := validinequalities.Add(m, []validinequalities.Family{validinequalities.Groups(found.Floors)}); err != nil {
					t.Fatal(err)
				}
				if err := m.MILP.Verify(m.Formulation().Start, 1e-6); err != nil {
					t.Fatalf("seed %d, kind %d: the start is lost: %v", seed, kind, err)
				}
				lp, err := highs.Solve(t.Context(), m.MILP.Relaxed(), backends.Options{})
				if err != nil || lp.Objective < found.Bound-1e-6 || lp.Objective > p.Cost(all[0])+1e-6 {
					t.Fatalf("seed %d, kind %d: the LP gives %v, %v; want %v to %v", seed, kind, lp.Objective, err, found.Bound, p.Cost(all[0]))
				}
			}
		}
	}
}

// A relaxation pins trains and folds costs. It must still let each train pay what it does in any timetable.
func TestARelaxationKeepsFloorsThatATimetableJustMeets(t *testing.T) {
	highs := backendtest.Need(t, "highs")
	for seed := range uint64(60) {
		for kind, p := range programs(seed) {
			all := samples(t, p, seed)
			for i := 1; i < len(all); i += 2 {
				var met []validinequalities.Floor
				for train := range int32(len(p.Trains)) {
					f := validinequalities.Floor{Trains: []int32{train}, Weights: []float64{1}}
					f.Least = reweighted(p, weightsOf(f, len(p.Trains))).Cost(all[i])
					met = append(met, f)
				}
				relaxation, _ := eventbased.NewRelaxation(p, eventbased.Options{BigM: "bounds", Start: all[0]})
				m, _ := relaxation.Build(t.Context())
				if err := validinequalities.Add(m, []validinequalities.Family{validinequalities.Groups(met)}); err != nil {
					t.Fatal(err)
				}
				lp, err := highs.Solve(t.Context(), m.MILP.Relaxed(), backends.Options{})
				if err != nil || lp.Status != backends.Optimal || math.Abs(lp.Objective-p.Cost(all[i])) > 1e-6 {
					t.Fatalf("seed %d, kind %d: the LP is %s at %v, %v; want %v", seed, kind, lp.Status, lp.Objective, err, p.Cost(all[i]))
				}
			}
		}
	}
}
