package dispatch

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// occupation is a time for which a train keeps a resource from others.
type occupation struct {
	train      int
	begin, end int64
}

// Conflicts lists what would clash if every train took its fastest route at the
// earliest times, as if it were alone. A dispatch problem holds no other timetable.
func (p *Problem) Conflicts() []problem.Violation {
	events := p.Unhindered()
	var found problem.Verdict
	for _, v := range p.replay(events).verdict.Violations {
		if v.Place == "" {
			found.Add(v)
		}
	}
	p.addSwaps(&found, events)
	occupied := p.occupations(events)
	for _, resource := range slices.Sorted(maps.Keys(occupied)) {
		p.addOverlaps(&found, resource, occupied[resource])
	}
	slices.SortStableFunc(found.Violations, func(a, b problem.Violation) int { return cmp.Compare(*a.Time, *b.Time) })
	return found.Violations
}

// Unhindered returns, in order of time, the events of every train on its fastest
// route at the earliest times, as if it were alone.
func (p *Problem) Unhindered() []Event {
	var events []Event
	for i, train := range p.Trains {
		start, before := train.earliest()
		first := len(events)
		for op := len(train) - 1; op >= 0; op = before[op] {
			events = append(events, Event{Time: start[op], Train: i, Operation: op})
		}
		slices.Reverse(events[first:])
	}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	return events
}

// earliest returns each operation's earliest start, and the operation before it
// on the way there. It prefers ways that keep every start_ub.
func (t Train) earliest() (start []int64, before []int) {
	start, before = make([]int64, len(t)), slices.Repeat([]int{-1}, len(t))
	late := make([]bool, len(t))
	start[0] = t[0].StartLB
	for i, op := range t {
		late[i] = late[i] || op.StartUB != nil && start[i] > *op.StartUB
		for _, next := range op.Successors {
			at := max(start[i]+op.MinDuration, t[next].StartLB)
			if before[next] < 0 || late[next] && !late[i] || late[next] == late[i] && at < start[next] {
				start[next], before[next], late[next] = at, i, late[i]
			}
		}
	}
	return start, before
}

// occupations joins each train's successive holds on a resource, release times included.
func (p *Problem) occupations(events []Event) map[string][]occupation {
	byTrain := make([][]Event, len(p.Trains))
	for _, e := range events {
		byTrain[e.Train] = append(byTrain[e.Train], e)
	}
	occupied := map[string][]occupation{}
	for train, route := range byTrain {
		for i, e := range route {
			for _, use := range p.Trains[train][e.Operation].Resources {
				end := int64(math.MaxInt64)
				if i+1 < len(route) {
					end = route[i+1].Time + use.ReleaseTime
				}
				list := occupied[use.Resource]
				if n := len(list) - 1; n >= 0 && list[n].train == train && list[n].end >= e.Time {
					list[n].end = max(list[n].end, end)
				} else {
					occupied[use.Resource] = append(list, occupation{train, e.Time, end})
				}
			}
		}
	}
	return occupied
}

func (p *Problem) addOverlaps(found *problem.Verdict, resource string, list []occupation) {
	slices.SortStableFunc(list, func(a, b occupation) int {
		return cmp.Or(cmp.Compare(a.begin, b.begin), cmp.Compare(a.end, b.end))
	})
	for i, a := range list {
		for _, b := range list[i+1:] {
			if b.begin >= a.end || found.Unlisted > 0 {
				break
			}
			first, second := p.TrainName(a.train), p.TrainName(b.train)
			v := problem.Violation{Rule: "resource", Place: resource, Time: new(b.begin), Trains: []string{first, second}}
			if a.end == math.MaxInt64 {
				v.Message = fmt.Sprintf("%s takes %s at %d, but %s has ended its run there", second, resource, b.begin, first)
			} else {
				v.Missing = a.end - b.begin
				v.Message = fmt.Sprintf("%s takes %s at %d, %d s before %s has cleared it", second, resource, b.begin, v.Missing, first)
			}
			found.Add(v)
		}
	}
}

// addSwaps finds two trains that each move onto the other's resource at one
// instant, which no overlap shows.
func (p *Problem) addSwaps(found *problem.Verdict, events []Event) {
	type move struct {
		time     int64
		from, to string
	}
	movers, held := map[move]int{}, make([][]Use, len(p.Trains))
	for _, e := range events {
		taken := p.Trains[e.Train][e.Operation].Resources
		for _, from := range held[e.Train] {
			for _, to := range taken {
				other, swaps := movers[move{e.Time, to.Resource, from.Resource}]
				if swaps && other != e.Train && from.Resource != to.Resource {
					delete(movers, move{e.Time, to.Resource, from.Resource})
					trains := []string{p.TrainName(other), p.TrainName(e.Train)}
					found.Add(problem.Violation{
						Rule: "swap", Place: to.Resource, Time: new(e.Time), Trains: trains,
						Message: fmt.Sprintf("%s and %s swap %s and %s at %d", trains[0], trains[1], to.Resource, from.Resource, e.Time),
					})
				}
				movers[move{e.Time, from.Resource, to.Resource}] = e.Train
			}
		}
		held[e.Train] = taken
	}
}
