package testproblems

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// Line describes a dispatch problem on a single-track line with passing loops.
type Line struct {
	Seed uint64
	// Loops is the number of loops, each of two tracks, with a section on either side.
	Loops int
	// Coming trains enter at either end, Interval seconds apart on average.
	Coming   int
	Interval int64
	// Standing trains, at most Loops, start on the sections, facing either way. With
	// the loops empty, they can always be got past each other.
	Standing int
	Release  int64
}

// Problem returns the line's problem. Each second of a train's delay costs 1.
func (l Line) Problem() *dispatch.Problem {
	random := rand.New(rand.NewPCG(l.Seed, 0x11e))
	var places [][]string
	for i := range l.Loops {
		places = append(places, []string{fmt.Sprint("section", i)}, []string{fmt.Sprint("main", i), fmt.Sprint("loop", i)})
	}
	places = append(places, []string{fmt.Sprint("section", l.Loops)})
	p := &dispatch.Problem{}
	sections := random.Perm(l.Loops + 1)
	for i := range l.Standing + l.Coming {
		route, start := slices.Clone(places), 0
		if i < l.Standing {
			start = 2 * sections[i]
		}
		if random.IntN(2) == 0 {
			slices.Reverse(route)
			if i < l.Standing {
				start = len(route) - 1 - start
			}
		}
		if i < l.Standing {
			l.addTrain(p, route[start:], dispatch.Operation{StartUB: new(int64(0))}, random)
		} else {
			l.addTrain(p, route, dispatch.Operation{StartLB: 1 + random.Int64N(l.Interval*int64(l.Coming))}, random)
		}
	}
	return p
}

// addTrain adds a train whose first operation has the window of entry.
func (l Line) addTrain(p *dispatch.Problem, route [][]string, entry dispatch.Operation, random *rand.Rand) {
	var train dispatch.Train
	due := entry.StartLB
	for i, tracks := range route {
		duration := 30 + random.Int64N(300)/int64(len(tracks)*len(tracks))
		due += duration
		successors := []int{len(train) + len(tracks)}
		if i+1 < len(route) && len(route[i+1]) == 2 {
			successors = append(successors, successors[0]+1)
		}
		for _, track := range tracks {
			train = append(train, dispatch.Operation{
				MinDuration: duration, Successors: successors, Resources: []dispatch.Use{{Resource: track, ReleaseTime: l.Release}},
			})
		}
	}
	train[0].StartLB, train[0].StartUB = entry.StartLB, entry.StartUB
	p.Objective = append(p.Objective, dispatch.Cost{Type: dispatch.OpDelay, Train: len(p.Trains), Operation: len(train), Threshold: due, Coeff: 1})
	p.Trains = append(p.Trains, append(train, dispatch.Operation{Successors: []int{}}))
}

// ReadDispatch reads a dispatch problem from a file.
func ReadDispatch(t testing.TB, path string) *dispatch.Problem {
	t.Helper()
	data, err := jsonfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	p, err := dispatch.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}
