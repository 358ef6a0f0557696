package validinequalities

import (
	"math"
	"slices"
	"sync"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
)

// outlook is what several families need to know about a model. Each part is worked
// out when it is first asked for, and then serves every pass and round of separation.
type outlook struct {
	earliest func() []int64     // by event
	shortest func() []int64     // by event, as in Routes.Shortest
	oneTrack func() []bool      // by stay
	targets  func() [][]*target // by train
	meters   func() [][]meter   // by train
}

func newOutlook(m *eventbased.Model) *outlook {
	o := &outlook{
		earliest: sync.OnceValue(func() []int64 { return earliestTimes(m) }),
		shortest: sync.OnceValue(m.Routes.Shortest),
		oneTrack: sync.OnceValue(func() []bool { return onOneTrack(m) }),
		targets:  sync.OnceValue(func() [][]*target { return pricedTargets(m) }),
	}
	o.meters = sync.OnceValue(func() [][]meter { return meters(m, o.earliest(), o.targets()) })
	return o
}

// never is later than any time, and safe to add a few of.
const never = math.MaxInt64 / 8

// earliestTimes returns each event's earliest time along its own train's routes,
// which a model with unpropagated windows does not hold.
func earliestTimes(m *eventbased.Model) []int64 {
	earliest := make([]int64, len(m.Routes.In))
	for e, in := range m.Routes.In {
		soonest := int64(never)
		for _, s := range in {
			if step := m.Routes.Steps[s]; m.Choice(step.When) != eventbased.False {
				soonest = min(soonest, max(earliest[step.From], step.Earliest)+step.Gap)
			}
		}
		earliest[e] = m.Earliest(disjunctive.Event(e))
		if soonest != never {
			earliest[e] = max(earliest[e], soonest)
		}
	}
	return earliest
}

// runs returns the literal that a train is not cancelled.
func runs(m *eventbased.Model, train int32) eventbased.Literal {
	if m.Program.Runs == nil {
		return eventbased.True
	}
	return m.Choice(m.Program.Runs[train])
}

// onOneTrack marks the stays that hold exactly one of their tracks whenever their train runs.
func onOneTrack(m *eventbased.Model) []bool {
	p := m.Program
	decisionsOf, marks := p.DecisionsOf(), make([]bool, len(m.Stays))
	for i := range m.Stays {
		stay := &m.Stays[i]
		running := runs(m, stay.Train)
		elsewhere := func(c disjunctive.Choice) bool {
			return m.Choice(c) != eventbased.False && !slices.ContainsFunc(stay.Tracks, func(t eventbased.Track) bool { return t.When == c })
		}
		picksATrack := func(d int) bool {
			return m.Choice(p.Decisions[d].When) == running && !slices.ContainsFunc(p.Decisions[d].Choices, elsewhere)
		}
		first := stay.Tracks[0].When
		settled := len(stay.Tracks) == 1 && m.Choice(first) == running
		marks[i] = stay.Exclusive && (settled || slices.ContainsFunc(decisionsOf[first], picksATrack))
	}
	return marks
}
