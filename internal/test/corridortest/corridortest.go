// Package corridortest gives tests small corridor problems, and their optima by
// plain enumeration.
package corridortest

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Read returns the problem in a file.
func Read(t testing.TB, path string) *corridor.Problem {
	t.Helper()
	data, err := jsonfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	p, err := corridor.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Random returns a crowded problem in which every train has small limits on
// shift and stretch. Some have a period, mandatory trains, zero headways or
// penalties, or arrivals off the grid.
func Random(seed uint64, trains int) *corridor.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(values ...int64) int64 { return values[random.IntN(len(values))] }
	p := &corridor.Problem{Step: pick(60, 60, 30)}
	p.Period = p.Step * pick(0, 0, 0, 7, 12, 20)
	for s := range 4 {
		p.Stations = append(p.Stations, corridor.Station{
			ID: "S" + strconv.Itoa(s), ArrivalHeadway: p.Step * pick(0, 2, 3, 4, 4, 6) / 2, DepartureHeadway: p.Step * pick(0, 2, 3, 4, 4) / 2,
		})
	}
	offGrid := pick(0, 0, 7)
	for j := range trains {
		t := corridor.Train{
			ID: "T" + strconv.Itoa(j), Profit: float64(pick(-3, 10, 20, 20, 35, 50)), Mandatory: random.IntN(5) == 0,
			ShiftPenalty: float64(pick(0, 2, 5, 14)) / 2, StretchPenalty: float64(pick(0, 3, 6, 10)),
			MaxShift: new(p.Step * pick(0, 2, 3, 4) / 2), MaxStretch: new(p.Step * pick(0, 1, 2)),
		}
		clock := problem.Instant(p.Step * (random.Int64N(7) - 1))
		first, last := int(pick(0, 0, 1)), int(pick(2, 3, 3))
		for s := first; s <= last; s++ {
			call := corridor.Call{Station: p.Stations[s].ID}
			if s > first {
				clock += problem.Instant(p.Step * pick(1, 2, 2, 5))
				call.Arrival = new(clock - problem.Instant(offGrid*pick(0, 1, 3)))
				clock += problem.Instant(p.Step * pick(0, 0, 1))
			}
			if s < last {
				call.Departure = new(clock)
			}
			t.Calls = append(t.Calls, call)
		}
		p.Trains = append(p.Trains, t)
	}
	return p
}

// Choice is one way to run a train.
type Choice struct {
	Run    corridor.Run
	Profit float64
}

// Choices lists every timetable of a train that has limits on shift and stretch.
func Choices(p *corridor.Problem, train int) []Choice {
	t := p.Trains[train]
	alone := corridor.Problem{Step: p.Step, Period: p.Period, Stations: p.Stations, Trains: []corridor.Train{t}}
	step := problem.Instant(p.Grid())
	var choices []Choice
	var extend func(calls []corridor.Call, late, spare problem.Instant)
	extend = func(calls []corridor.Call, late, spare problem.Instant) {
		ideal := t.Calls[len(calls)]
		call := corridor.Call{Station: ideal.Station, Arrival: new(*ideal.Arrival + late)}
		if ideal.Departure == nil {
			run := corridor.Run{ID: t.ID, Calls: append(calls[:len(calls):len(calls)], call)}
			choices = append(choices, Choice{run, alone.Check(&corridor.Solution{Trains: []corridor.Run{run}}).Objective})
			return
		}
		for wait := problem.Instant(0); wait <= spare; wait += step {
			call.Departure = new(*ideal.Departure + late + wait)
			extend(append(calls[:len(calls):len(calls)], call), late+wait, spare-wait)
		}
	}
	most := problem.Instant(*t.MaxShift) / step * step
	for shift := -most; shift <= most; shift += step {
		extend([]corridor.Call{{Station: t.Calls[0].Station, Departure: new(*t.Calls[0].Departure + shift)}}, shift, problem.Instant(*t.MaxStretch))
	}
	return choices
}

// Optimum returns the best profit of a problem such as [Random] makes, or −∞ if
// it has no solution. It relies on the problem's Check alone.
func Optimum(p *corridor.Problem) float64 {
	return search(p, math.Inf(-1), (*corridor.Solution).Objective)
}

// search visits the timetables that earn more than best, which each visit sets anew.
func search(p *corridor.Problem, best float64, visit func(*corridor.Solution) float64) float64 {
	choices := make([][]Choice, len(p.Trains))
	rest := make([]float64, len(p.Trains)+1)
	for j := len(p.Trains) - 1; j >= 0; j-- {
		choices[j], rest[j] = Choices(p, j), rest[j+1]+max(p.Trains[j].Profit, 0)
	}
	var extend func(j int, s corridor.Solution)
	extend = func(j int, s corridor.Solution) {
		if s.ObjectiveValue+rest[j] <= best {
			return
		}
		part := corridor.Problem{Step: p.Step, Period: p.Period, Stations: p.Stations, Trains: p.Trains[:j]}
		if verdict := part.Check(&s); !verdict.OK() {
			return
		}
		if j == len(p.Trains) {
			best = visit(&s)
			return
		}
		for _, c := range choices[j] {
			extend(j+1, corridor.Solution{ObjectiveValue: s.ObjectiveValue + c.Profit, Trains: append(s.Trains, c.Run), Cancelled: s.Cancelled})
		}
		s.Cancelled = append(s.Cancelled, p.Trains[j].ID)
		extend(j+1, s)
	}
	extend(0, corridor.Solution{})
	return best
}
