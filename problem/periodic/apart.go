package periodic

import (
	"cmp"
	"fmt"

	"github.com/railmilp/railmilp/problem"
)

// spacing is what one rule asks of two trains: round the clock, the second
// comes at least after seconds later than the first, and at least before
// seconds earlier.
type spacing struct {
	rule, what, place string
	after, before     int64
}

// legSpacings appends the rules between two legs on one segment.
func (c *checker) legSpacings(rules []spacing, j, k *visit) []spacing {
	segment := c.segmentOf(j.station, j.next)
	place := j.station + "–" + j.next
	if j.station != k.station {
		if segment.Tracks != 1 {
			return rules
		}
		return append(rules, spacing{"crossing", "meet on the single track", place, j.run + segment.Clearance, k.run + segment.Clearance})
	}
	if s, siblings := c.sibling[unordered(j.line, k.line)]; siblings {
		headway := c.Siblings[s].Headway
		rules = append(rules, spacing{"sibling", "are siblings too close together on", place, headway, headway})
	}
	if j.lane == k.lane {
		departure, arrival := c.headways(j.station, j.next)
		rules = append(rules, spacing{"headway", "break the headway or overtake on", place, max(departure, arrival+j.run-k.run), max(departure, arrival+k.run-j.run)})
	}
	return rules
}

// headways returns those of the trains from one station to the next.
func (c *checker) headways(from, to string) (departure, arrival int64) {
	segment := c.segmentOf(from, to)
	return *cmp.Or(segment.DepartureHeadway, &c.Stations[c.station[from]].DepartureHeadway), *cmp.Or(segment.ArrivalHeadway, &c.Stations[c.station[to]].ArrivalHeadway)
}

// legsKeepApart checks headways, overtaking, crossings and siblings.
func (c *checker) legsKeepApart() {
	var rules []spacing
	for _, legs := range c.bySegment() {
		eachPair(legs, func(j, k *visit) {
			rules = c.legSpacings(rules[:0], j, k)
			for _, rule := range rules {
				c.apart(rule, j, k, j.leaves(), k.leaves())
			}
		})
	}
}

// visitsKeepApart checks opposing arrivals and platforms.
func (c *checker) visitsKeepApart() {
	into := make([][]*visit, len(c.Stations))
	for s, legs := range c.bySegment() {
		for _, leg := range legs {
			if c.Segments[s].Tracks == 1 {
				into[c.station[leg.next]] = append(into[c.station[leg.next]], leg)
			}
		}
	}
	at := c.byStation()
	for s, station := range c.Stations {
		eachPair(into[s], func(j, k *visit) {
			if j.station != k.station {
				rule := spacing{"opposing", "arrive too close together from two single tracks at", station.ID, station.OpposingHeadway, station.OpposingHeadway}
				c.apart(rule, j, k, j.leaves()+j.run, k.leaves()+k.run)
			}
		})
		if station.SinglePlatform {
			eachPair(at[s], func(j, k *visit) {
				c.apart(spacing{"platform", "both need the single platform of", station.ID, j.dwell + c.Step, k.dwell + c.Step}, j, k, j.arrives, k.arrives)
			})
		} else if station.Platforms != nil {
			c.platformsSuffice(station, at[s])
		}
	}
}

func (c *checker) apart(rule spacing, j, k *visit, first, second int64) {
	gap := mod(second-first, c.Period)
	missing := max(rule.after-gap, rule.before-(c.Period-gap))
	if missing <= 0 {
		return
	}
	if len(c.verdict.Violations) == problem.MaxViolations {
		c.verdict.Unlisted++
		return
	}
	first, second = first%c.Period, second%c.Period
	c.verdict.Add(problem.Violation{
		Rule: rule.rule, Place: rule.place, Time: &first, Trains: linesOf(j, k), Missing: missing,
		Message: fmt.Sprintf("%s at %s and %s at %s %s %s; %d s are missing",
			j.train(), problem.Instant(first), k.train(), problem.Instant(second), rule.what, rule.place, missing),
	})
}

// bySegment lists for each segment the visits from which a train enters it.
func (c *checker) bySegment() [][]*visit {
	on := make([][]*visit, len(c.Segments))
	for i := range c.visits {
		if v := &c.visits[i]; !v.last {
			s := c.segment[unordered(v.station, v.next)]
			on[s] = append(on[s], v)
		}
	}
	return on
}

func (c *checker) byStation() [][]*visit {
	at := make([][]*visit, len(c.Stations))
	for i := range c.visits {
		s := c.station[c.visits[i].station]
		at[s] = append(at[s], &c.visits[i])
	}
	return at
}

func eachPair(visits []*visit, do func(j, k *visit)) {
	for i, j := range visits {
		for _, k := range visits[i+1:] {
			do(j, k)
		}
	}
}
