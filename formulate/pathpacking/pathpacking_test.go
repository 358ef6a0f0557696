package pathpacking_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

// twoTrains returns two requests that are a minute apart, with headways of two.
func twoTrains() *corridor.Problem {
	p, err := corridor.Parse([]byte(`{"kind": "corridor", "version": 1, "stations": [
		{"id": "A", "arrival_headway": 120, "departure_headway": 120}, {"id": "B", "arrival_headway": 120, "departure_headway": 120}],
	"trains": [
		{"id": "X", "profit": 9, "shift_penalty": 5, "stretch_penalty": 5, "calls": [{"station": "A", "departure": "8:00"}, {"station": "B", "arrival": "8:10"}]},
		{"id": "Y", "profit": 4, "shift_penalty": 5, "stretch_penalty": 5, "calls": [{"station": "A", "departure": "8:01"}, {"station": "B", "arrival": "8:11"}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	return p
}

// alone returns the timetable in which one of two trains runs as it asked to.
func alone(p *corridor.Problem, train int) *corridor.Solution {
	t := p.Trains[train]
	return &corridor.Solution{ObjectiveValue: t.Profit, Trains: []corridor.Run{{ID: t.ID, Calls: t.Calls}}, Cancelled: []string{p.Trains[1-train].ID}}
}

func ExampleArcs() {
	f, err := pathpacking.Arcs(context.Background(), twoTrains(), pathpacking.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Model.RowName(2), f.Model.FormatRow(2))
	// Output: overtaking(X,Y,A,2) run(X,A,0) + run(Y,A,0) ≤ 1
}

func ExamplePaths() {
	p := twoTrains()
	timetables := []*corridor.Solution{alone(p, 0), alone(p, 1)}
	f, err := pathpacking.Paths(context.Background(), p, timetables, pathpacking.Options{Start: timetables[1]})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Model.FormatRow(2), f.Start, f.Exact)
	// Output: path(X,0) + path(Y,0) ≤ 1 [0 1] false
}

func TestExactModelsTakeTheirOptions(t *testing.T) {
	for name, build := range map[string]func(context.Context, *corridor.Problem, pathpacking.Options) (*formulate.Formulation, error){
		"arcs": pathpacking.Arcs, "all paths": pathpacking.AllPaths,
	} {
		p := twoTrains()
		if f, err := build(t.Context(), p, pathpacking.Options{Start: alone(p, 0)}); err != nil || !f.Exact || f.Model.Objective(f.Start) != 9 {
			t.Errorf("%s is not exact with a start worth 9: %v", name, err)
		}
		_, err := build(t.Context(), p, pathpacking.Options{MaxNonzeros: 1})
		if _, refused := errors.AsType[*formulate.TooLargeError](err); !refused {
			t.Errorf("%s past the size limit gives %v", name, err)
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	p := twoTrains()
	sound := []*corridor.Solution{alone(p, 0)}
	for want, c := range map[string]struct {
		p          *corridor.Problem
		timetables []*corridor.Solution
		start      *corridor.Solution
	}{
		"stations":      {p: &corridor.Problem{}, timetables: sound},
		"no timetable":  {p: p},
		"timetables[1]": {p: p, timetables: append(sound, nil)},
		"the start":     {p: p, timetables: sound, start: &corridor.Solution{ObjectiveValue: 1}},
	} {
		if _, err := pathpacking.Paths(t.Context(), c.p, c.timetables, pathpacking.Options{Start: c.start}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}
