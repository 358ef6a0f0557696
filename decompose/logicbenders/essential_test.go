package logicbenders

import (
	"reflect"
	"testing"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

func TestImpliedCutsAndPathsAreLeftOut(t *testing.T) {
	// Two trains, with events 1 and 2, and 3 and 4, each 60 s apart.
	p := &disjunctive.Program{
		Trains: []string{"a", "b"}, Choices: []disjunctive.ChoiceInfo{{Train: -1}},
		Events: []disjunctive.EventInfo{{Train: -1}, {Train: 0}, {Train: 0}, {Train: 1}, {Train: 1}},
		Arcs:   []disjunctive.Arc{{From: 1, To: 2, Gap: 60}, {From: 3, To: 4, Gap: 60}},
	}
	path := func(from, to disjunctive.Event, length int64) disjunctive.Arc {
		return disjunctive.Arc{From: from, To: to, Gap: length, Ranked: true}
	}
	either := func(paths ...disjunctive.Arc) clause { return clause{arcs: paths} }
	got := essential(p, []clause{
		either(path(1, 4, 130), path(4, 1, 10)), // follows from the next
		either(path(2, 3, 10), path(4, 1, 10)),
		either(path(1, 4, 131), path(2, 3, 30), path(3, 2, 200)), // a second too long for that
	})
	want := []clause{either(path(2, 3, 10), path(4, 1, 10)), either(path(1, 4, 131), path(3, 2, 200))}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
