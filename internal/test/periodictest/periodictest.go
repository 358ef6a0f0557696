// Package periodictest gives tests small periodic problems, and their optima by
// enumeration. It uses nothing but the problem's own Check.
package periodictest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Read returns the problem in a file.
func Read(t testing.TB, path string) *periodic.Problem {
	t.Helper()
	data, err := jsonfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	p, err := periodic.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Lakeside returns the project's example.
func Lakeside(t testing.TB) *periodic.Problem {
	t.Helper()
	return Read(t, testenv.Root("examples", "lakeside.json"))
}

// Case is a problem with its optimum, which is infinite if it has no timetable.
type Case struct {
	Name    string
	Problem *periodic.Problem
	Optimum float64
}

// Known returns the reference cases, of both versions.
func Known(t testing.TB) []Case {
	t.Helper()
	var cases []Case
	for _, path := range testenv.SharedGlob(t, "cases/periodic-*.optimal.json") {
		p := Read(t, strings.Replace(path, ".optimal", "", 1))
		data, err := jsonfile.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		s, err := p.ParseSolution(data)
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, Case{strings.TrimSuffix(filepath.Base(path), ".optimal.json"), p, s.Objective()})
	}
	return cases
}

// Enumerated returns so many random problems with their optima. About half have a timetable.
func Enumerated(count int) []Case {
	var cases []Case
	without := 0
	for seed := uint64(0); len(cases) < count; seed++ {
		p := Random(seed)
		optimum, tried := enumerate(p)
		if infeasible := math.IsInf(optimum, 1); !tried || infeasible && 2*without > len(cases) {
			continue
		} else if infeasible {
			without++
		}
		cases = append(cases, Case{fmt.Sprint("seed-", seed), p, optimum})
	}
	return cases
}

// Random returns a valid problem of a few short lines on a triangle with a tail.
// It has the awkward cases too: headways of zero, times off the grid, spacings
// off the grid, and lines that come back to a station or a segment.
func Random(seed uint64) *periodic.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	for {
		if p := draw(rng); p.Validate() == nil {
			return p
		}
	}
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

func draw(rng *rand.Rand) *periodic.Problem {
	p := &periodic.Problem{Period: pick[int64](rng, 60, 80, 90), Step: 10, MinTransfer: pick[int64](rng, 0, 10, 15)}
	if gap := pick[int64](rng, -1, 0, 5, 10, 30); gap >= 0 {
		p.SymmetryGap = &gap
	}
	for _, id := range []string{"A", "B", "C", "D"} {
		p.Stations = append(p.Stations, periodic.Station{
			ID: id, ArrivalHeadway: pick[int64](rng, 0, 10, 12), DepartureHeadway: pick[int64](rng, 0, 10, 20),
			OpposingHeadway: pick[int64](rng, 0, 5, 20), SinglePlatform: rng.IntN(5) == 0,
		})
	}
	for _, ends := range []string{"AB", "BC", "CA", "CD"} {
		p.Segments = append(p.Segments, periodic.Segment{From: ends[:1], To: ends[1:], Tracks: pick(rng, 1, 2, 4), Clearance: pick[int64](rng, 0, 5)})
	}
	for i := range 2 + rng.IntN(2) {
		p.Lines = append(p.Lines, drawLine(rng, fmt.Sprint("L", i)))
	}
	if rng.IntN(3) == 0 {
		p.Siblings = []periodic.Sibling{{Lines: [2]string{"L1", "L0"}, Headway: 15}}
	}
	served, wanted := p.Served(), rng.IntN(5) > 0
	for _, from := range p.Stations {
		for _, to := range p.Stations {
			if wanted && served(from.ID, to.ID) {
				p.Demand = append(p.Demand, periodic.Trip{From: from.ID, To: to.ID, Passengers: float64(rng.IntN(9))})
			}
		}
	}
	return p
}

func drawLine(rng *rand.Rand, id string) periodic.Line {
	line := periodic.Line{ID: id, Frequency: pick(rng, 1, 1, 2), OneWay: rng.IntN(3) == 0}
	route := pick(rng, "AB", "CD", "BC", "ABC", "CBA", "BCD", "DCA", "ABCD", "ABA", "ABAB", "CABC")
	for i := range len(route) {
		call := periodic.Call{Station: route[i : i+1]}
		if i > 0 {
			call.Run = pick[int64](rng, 10, 10, 20, 15)
			call.RunBack = pick(rng, nil, nil, new(int64(10)), new(int64(20)))
		}
		if i > 0 && i < len(route)-1 {
			call.Dwell, call.Stop = pick(rng, [2]int64{}, [2]int64{0, 10}, [2]int64{5, 20}), new(rng.IntN(4) > 0)
		}
		line.Calls = append(line.Calls, call)
	}
	return line
}

// enumerate returns the optimum, or false if there are too many timetables to try.
func enumerate(p *periodic.Problem) (optimum float64, tried bool) {
	all := Timetables(p)
	optimum = math.Inf(1)
	for _, s := range all {
		optimum = min(optimum, s.ObjectiveValue)
	}
	return optimum, all != nil
}

// Timetables returns all that a problem has, or nil if there are too many to try.
func Timetables(p *periodic.Problem) []*periodic.Solution {
	const most = 3000
	partial := [][]periodic.LineTimes{nil}
	for l, line := range p.Lines {
		alone := lineTimes(p, line, most)
		if alone == nil || len(alone)*len(partial) > most {
			return nil
		}
		sofar := with(p, p.Lines[:l+1])
		var longer [][]periodic.LineTimes
		for _, before := range partial {
			for _, times := range alone {
				if lines := append(slices.Clip(before), times); !math.IsInf(Value(sofar, &periodic.Solution{Lines: lines}), 1) {
					longer = append(longer, lines)
				}
			}
		}
		partial = longer
	}
	all := []*periodic.Solution{}
	for _, lines := range partial {
		s := &periodic.Solution{Lines: lines}
		if s.ObjectiveValue = Value(p, s); !math.IsInf(s.ObjectiveValue, 1) {
			all = append(all, s)
		}
	}
	return all
}

// with returns a problem of some lines, with no demand, departures or connections.
func with(p *periodic.Problem, lines []periodic.Line) *periodic.Problem {
	part := *p
	part.Lines, part.Demand, part.Departures, part.Connections = lines, nil, nil, nil
	return &part
}

// Value returns a timetable's true objective, whatever it claims, or infinity
// if it breaks a rule.
func Value(p *periodic.Problem, s *periodic.Solution) float64 {
	if verdict := p.Check(s); verdict.OK() || verdict.Violations[0].Rule == "objective" {
		return verdict.Objective
	}
	return math.Inf(1)
}

// lineTimes lists the timetables of a line that are sound by themselves, or
// returns nil if there are too many to try.
func lineTimes(p *periodic.Problem, line periodic.Line, most int) []periodic.LineTimes {
	outs, backs := trains(p, line, false), [][]periodic.TimedCall{nil}
	if !line.OneWay {
		backs = trains(p, line, true)
	}
	if len(outs)*len(backs) > most {
		return nil
	}
	alone := with(p, []periodic.Line{line})
	sound := []periodic.LineTimes{}
	for _, out := range outs {
		for _, back := range backs {
			times := periodic.LineTimes{ID: line.ID, Out: out, Back: back}
			if !math.IsInf(Value(alone, &periodic.Solution{Lines: []periodic.LineTimes{times}}), 1) {
				sound = append(sound, times)
			}
		}
	}
	return sound
}

// trains lists every way to time one direction on the grid, on any lanes.
func trains(p *periodic.Problem, line periodic.Line, back bool) [][]periodic.TimedCall {
	calls := slices.Clone(line.Calls)
	if back {
		slices.Reverse(calls)
	}
	all := [][]periodic.TimedCall{{{Station: calls[0].Station, Arrival: new(problem.Instant)}}}
	for i, call := range calls[:len(calls)-1] {
		next, dwell, run := calls[i+1], call.Dwell, calls[i+1].Run
		if back {
			dwell, run = call.BackDwell(), call.Back()
		}
		if i == 0 {
			dwell[1] = p.Period - 1
		}
		var longer [][]periodic.TimedCall
		for _, train := range all {
			arrives := int64(*train[i].Arrival)
			for leaves := (arrives + dwell[0] + p.Step - 1) / p.Step * p.Step; leaves <= arrives+dwell[1]; leaves += p.Step {
				for lane := range lanes(p, call.Station, next.Station) {
					timed := append(slices.Clone(train), periodic.TimedCall{Station: next.Station, Arrival: new(problem.Instant(leaves + run))})
					timed[i].Departure, timed[i].Lane = new(problem.Instant(leaves)), lane+1
					longer = append(longer, timed)
				}
			}
		}
		all = longer
	}
	for _, train := range all {
		train[0].Arrival = nil
	}
	return all
}

func lanes(p *periodic.Problem, a, b string) int {
	if slices.ContainsFunc(p.Segments, func(s periodic.Segment) bool {
		return s.Tracks == 4 && (s.From == a && s.To == b || s.From == b && s.To == a)
	}) {
		return 2
	}
	return 1
}
