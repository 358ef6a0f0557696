package corridor

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// passage is a train's run from one station to the next.
type passage struct {
	train int
	// clock is the departure's place within the period.
	departure, clock, running int64
}

// clash is a passage that follows another too closely.
type clash struct {
	station       int
	ahead, behind passage
	// gap is the time between the two departures, and need the least allowed.
	gap, need int64
}

// clashes reports every pair of runs that break a headway or overtake between
// stations. Actual holds the calls of each train, or nil.
func (p *Problem) clashes(actual [][]Call, report func(clash)) {
	stations := p.StationIndex()
	segments := make([][]passage, len(p.Stations)-1)
	for j, calls := range actual {
		for i := range len(calls) - 1 {
			s, leaves := stations[calls[i].Station], int64(*calls[i].Departure)
			segments[s] = append(segments[s], passage{j, leaves, p.onClock(leaves), running(p.Trains[j].Calls, i)})
		}
	}
	for s, passages := range segments {
		if len(passages) > 1 {
			p.clashesAfter(s, passages, report)
		}
	}
}

func (p *Problem) clashesAfter(station int, passages []passage, report func(clash)) {
	need := func(ahead, behind passage) int64 {
		return max(p.Stations[station].DepartureHeadway, p.Stations[station+1].ArrivalHeadway+ahead.running-behind.running)
	}
	slices.SortStableFunc(passages, func(a, b passage) int { return cmp.Compare(a.clock, b.clock) })
	fastest := slices.MinFunc(passages, func(a, b passage) int { return cmp.Compare(a.running, b.running) })
	for i, ahead := range passages {
		for k := i + 1; k < i+len(passages) && (k < len(passages) || p.Period != 0); k++ {
			behind := passages[k%len(passages)]
			gap := behind.clock - ahead.clock + p.Period*int64(k/len(passages))
			if gap >= need(ahead, fastest) {
				break
			}
			// Of two that leave together either may count as first, but with a
			// period it is the one that the problem lists first.
			either := gap == 0 && p.Period == 0 && need(behind, ahead) == 0
			if gap < need(ahead, behind) && !either {
				report(clash{station, ahead, behind, gap, need(ahead, behind)})
			}
		}
	}
}

func (p *Problem) describe(c clash) problem.Violation {
	from, to := p.Stations[c.station], p.Stations[c.station+1]
	ahead, behind := p.Trains[c.ahead.train].ID, p.Trains[c.behind.train].ID
	broken := problem.Violation{Rule: "headway", Place: from.ID, Time: &c.behind.departure, Trains: []string{ahead, behind}, Missing: c.need - c.gap}
	leaves, arrivalGap := problem.Instant(c.behind.departure), c.gap+c.behind.running-c.ahead.running
	// The message gives the figures of the rule that lacks the most, so that they add up.
	switch leaving := c.need == from.DepartureHeadway; {
	case leaving && arrivalGap < 0:
		broken.Message = fmt.Sprintf("train %s leaves %s at %s, %d s after %s, and overtakes it before %s; the departure headway is %d s",
			behind, from.ID, leaves, c.gap, ahead, to.ID, from.DepartureHeadway)
	case leaving:
		broken.Message = fmt.Sprintf("train %s leaves %s at %s, %d s after %s; the departure headway is %d s",
			behind, from.ID, leaves, c.gap, ahead, from.DepartureHeadway)
	case arrivalGap < 0:
		broken.Rule = "overtaking"
		broken.Message = fmt.Sprintf("train %s leaves %s at %s and overtakes %s before %s, which it reaches %d s ahead; the arrival headway is %d s",
			behind, from.ID, leaves, ahead, to.ID, -arrivalGap, to.ArrivalHeadway)
	default:
		broken.Place, broken.Time = to.ID, new(c.behind.departure+c.behind.running)
		broken.Message = fmt.Sprintf("train %s reaches %s at %s, %d s after %s; the arrival headway is %d s",
			behind, to.ID, problem.Instant(*broken.Time), arrivalGap, ahead, to.ArrivalHeadway)
	}
	broken.Message += fmt.Sprintf("; %d s are missing", broken.Missing)
	return broken
}
