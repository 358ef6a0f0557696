package disjunctive_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/revision"
)

// keptOrders returns the arcs of the orders that a schedule keeps, and whether
// it keeps one for every pair of uses.
func keptOrders(p *disjunctive.Program, s *disjunctive.Schedule) (orders []disjunctive.Arc, all bool) {
	for _, resource := range p.Resources {
		for i, a := range resource.Uses {
			for _, b := range resource.Uses[:i] {
				if !s.Picked[p.Uses[a].When] || !s.Picked[p.Uses[b].When] || p.Uses[a].Train == p.Uses[b].Train {
					continue
				}
				arcs, n := p.Precede(a, b)
				if !keepsArcs(s, arcs[:n]) {
					arcs, n = p.Precede(b, a)
				}
				if !keepsArcs(s, arcs[:n]) {
					return nil, false
				}
				orders = append(orders, arcs[:n]...)
			}
		}
	}
	return orders, true
}

func keepsArcs(s *disjunctive.Schedule, arcs []disjunctive.Arc) bool {
	for _, arc := range arcs {
		if s.Picked[arc.When[0]] && s.Picked[arc.When[1]] && s.Times[arc.To]-s.Times[arc.From] < arc.Gap {
			return false
		}
	}
	return true
}

// randomSchedule picks any choices, and times near the earliest that need not be allowed.
func randomSchedule(p *disjunctive.Program, random *rand.Rand) *disjunctive.Schedule {
	s := &disjunctive.Schedule{Picked: make([]bool, len(p.Choices)), Times: make([]int64, len(p.Events))}
	s.Picked[disjunctive.Always] = true
	for _, d := range p.Decisions {
		if len(d.Choices) == 0 {
			return nil
		}
		s.Picked[d.Choices[random.IntN(len(d.Choices))]] = true
	}
	var delay int64
	for e := 1; e < len(p.Events); e++ {
		event := p.Events[e]
		if event.Train != p.Events[e-1].Train {
			delay = 0
		}
		if random.IntN(4) == 0 && (event.Earliest < event.Latest || random.IntN(20) == 0) {
			delay += random.Int64N(20) - 1
		}
		s.Times[e] = event.Earliest + delay
	}
	return s
}

func TestFromRevisionAllowsWhatCheckAllows(t *testing.T) {
	valid := 0
	for seed := range uint64(400) {
		p := testproblems.Revision(seed)
		if err := p.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		program, random := disjunctive.FromRevision(p), rand.New(rand.NewPCG(seed, 0))
		for range 100 {
			s := randomSchedule(program, random)
			if s == nil {
				break
			}
			// A work's end is not part of a solution, so Check cannot see it stretch.
			for e := len(s.Times) - 2*len(p.Maintenance); e < len(s.Times); e += 2 {
				s.Times[e+1] = s.Times[e] + program.Events[e+1].Earliest - program.Events[e].Earliest
			}
			_, ordered := keptOrders(program, s)
			allowed := ordered && keepsArcs(s, program.Arcs) && withinWindows(program, s)
			verdict := p.Check(program.Solution(s))
			if allowed != verdict.OK() || allowed && math.Abs(program.Cost(s)-verdict.Objective) > 1e-9 {
				t.Fatalf("seed %d: allowed is %v at cost %v, but Check says %v and %v", seed, allowed, program.Cost(s), verdict.Err(), verdict.Objective)
			}
			if allowed {
				valid++
			}
		}
	}
	if valid < 1000 {
		t.Errorf("only %d schedules were valid", valid)
	}
}

func withinWindows(p *disjunctive.Program, s *disjunctive.Schedule) bool {
	for e, event := range p.Events {
		if s.Times[e] < event.Earliest || s.Times[e] > event.Latest {
			return false
		}
	}
	return true
}

func TestTimeRecoversTheOptimaOfTheRevisionCases(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "cases/revision-*.optimal.json") {
		data, err := jsonfile.Read(strings.Replace(path, ".optimal", "", 1))
		if err != nil {
			t.Fatal(err)
		}
		p, err := revision.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		if data, err = jsonfile.Read(path); err != nil {
			t.Fatal(err)
		}
		known, err := p.ParseSolution(data)
		if err != nil {
			t.Fatal(err)
		}
		program := disjunctive.FromRevision(p)
		given := program.ScheduleOf(known)
		orders, _ := keptOrders(program, given)
		timed, err := program.Time(given.Picked, orders)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		if got := testenv.Judge(t, p, program.Solution(timed)); got != known.Objective() || program.Cost(timed) != got {
			t.Errorf("%s: the judge says %v and the program %v, want %v", path, got, program.Cost(timed), known.Objective())
		}
	}
}
