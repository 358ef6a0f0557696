package importers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/problem"
)

// Change is one way in which the problem differs from its source.
type Change struct {
	// What is "arrival" or "departure" for a time that moved, "wait" for a wait
	// that vanished, "cut" for calls that are gone, from Station on, and "merged"
	// for a train that runs as part of a line of another name.
	What    string `json:"what"`
	Train   string `json:"train"`
	Station string `json:"station,omitempty"`
	// From and To are the seconds of the time or the wait, in the source and in the problem.
	From int64 `json:"from"`
	To   int64 `json:"to"`
	// Line is the one that a merged train belongs to.
	Line   string `json:"line,omitempty"`
	Reason string `json:"reason"`
}

// String returns the change without its reason.
func (c Change) String() string {
	switch c.What {
	case "wait":
		return fmt.Sprintf("%s waits %s at %s, not %s", c.Train, span(c.To), c.Station, span(c.From))
	case "cut":
		return fmt.Sprintf("%s loses its calls from %s", c.Train, c.Station)
	case "merged":
		return fmt.Sprintf("%s is a train of line %s", c.Train, c.Line)
	}
	return fmt.Sprintf("the %s of %s at %s is %s, not %s", c.What, c.Train, c.Station, problem.Instant(c.To), problem.Instant(c.From))
}

// Reasons that the comparison gives.
const (
	unexplained   = "for a reason that the import does not know, which is a fault in it"
	endWaitReason = "the problem has no wait where a train starts or ends"
	periodReason  = "a wait of a whole period or more counts without its whole periods"
	mergedReason  = "a line stands for evenly spaced trains with the same calls, and for those that return"
	copyReason    = "the trains of a line are evenly spaced, and keep the times of its first"
	skewReason    = "the travel times do not add up to the drawn minutes, and the travel times hold"
)

// part says which train of the problem stands for a train of the source, or for
// a stretch of it.
type part struct {
	origin int
	// start and end are its first and last call, before any rounding.
	start, end call
	id         string
	// In a periodic problem, it is the train of this number in a line's direction.
	back bool
	nth  int
}

// adopt records that a train of the problem is made from a trip, which is not rounded yet.
func (t *timetable) adopt(from trip, id string, back bool, nth int) {
	t.parts = append(t.parts, part{from.origin, from.calls[0], from.calls[len(from.calls)-1], id, back, nth})
}

// cut records why some calls of a trip are not in the problem.
func (t *timetable) cut(from trip, reason string) {
	if t.cuts == nil {
		t.cuts = map[int][]string{}
	}
	if !slices.Contains(t.cuts[from.origin], reason) {
		t.cuts[from.origin] = append(t.cuts[from.origin], reason)
	}
}

// compare lists how the finished problem differs from the timetable. It reads the
// times from the problem itself, and gives a reason only if the figures bear it out.
func (t *timetable) compare(r *Result) {
	c := comparison{timetable: t, result: r, imported: readBack(r, t.stations)}
	leftOut := map[string]bool{}
	for _, remark := range r.LeftOut {
		for _, name := range remark.Names {
			leftOut[name] = true
		}
	}
	parts := make([][]part, len(t.trips))
	for _, p := range t.parts {
		parts[p.origin] = append(parts[p.origin], p)
	}
	for i, source := range t.trips {
		switch {
		case len(parts[i]) > 0:
			c.train(source, parts[i])
		case !leftOut[source.name]:
			r.leaveOut(source.name, "trains that are missing "+unexplained)
		}
	}
}

type comparison struct {
	*timetable
	*imported
	result *Result
}

// fate is what became of a call of the source.
type fate struct {
	kept bool
	// wait is the longest that the problem has there, and lost why that may be less.
	wait int32
	lost string
}

func (c *comparison) add(change Change) { c.result.Changes = append(c.result.Changes, change) }

func (c *comparison) train(source trip, parts []part) {
	fates := make([]fate, len(source.calls))
	for _, p := range parts {
		if c.period > 0 && p.id != source.name {
			c.add(Change{What: "merged", Train: source.name, Line: p.id, Reason: mergedReason})
		}
		c.part(source, p, fates)
	}
	for k, f := range fates {
		given := source.calls[k]
		change := Change{Train: source.name, Station: c.name(given.station)}
		switch wait := int64(given.departure - given.arrival); {
		case !f.kept && (k == 0 || fates[k-1].kept):
			change.What, change.Reason = "cut", cmp.Or(strings.Join(c.cuts[source.origin], "; "), unexplained)
		case f.kept && wait > 0 && (f.wait == 0 || f.lost == periodReason):
			change.What, change.From, change.To, change.Reason = "wait", wait, int64(f.wait), cmp.Or(f.lost, unexplained)
		default:
			continue
		}
		c.add(change)
	}
}

// part compares the calls of one train of the problem with those that it came from.
func (c *comparison) part(source trip, p part, fates []fate) {
	calls := c.calls(p)
	k := slices.Index(source.calls, p.start)
	if k < 0 { // it starts at a station that it passes
		k = slices.IndexFunc(source.calls, func(s call) bool {
			return s.arrival >= p.start.departure && slices.ContainsFunc(calls, func(got call) bool { return got.station == s.station })
		})
	}
	for i, got := range calls {
		if k < 0 || k == len(source.calls) || got.station != source.calls[k].station || source.calls[k].arrival > p.end.arrival {
			continue
		}
		given, f := source.calls[k], &fates[k]
		f.kept, k = true, k+1
		earliest := int32(noTime)
		if i > 0 {
			earliest = calls[i-1].departure + c.step
		}
		var reason string
		waits := given.departure > given.arrival
		if got.arrival != noTime && !given.estimated && (i > 0 || waits) {
			reason = c.time("arrival", source, p, given.station, given.arrival, got.arrival, earliest)
		}
		if got.departure != noTime && !given.estimated && (i < len(calls)-1 || waits) {
			reason = cmp.Or(c.time("departure", source, p, given.station, given.departure, got.departure, got.arrival), reason)
		}
		switch {
		case got.arrival == noTime || got.departure == noTime:
			f.lost = endWaitReason
			continue
		case c.period > 0 && onGrid(given.departure, c.step)-onGrid(given.arrival, c.step) >= c.period:
			reason = periodReason
		}
		f.wait, f.lost = max(f.wait, got.departure-got.arrival), reason
	}
}

// time lists a time that has moved, and returns why. It could not be before earliest.
func (c *comparison) time(what string, source trip, p part, at place, given, got, earliest int32) (reason string) {
	pushed := got == earliest
	if c.period > 0 {
		got = nearest(got, given, c.period)
	}
	switch {
	case got == given:
		return ""
	case got == onGrid(given, c.step):
		reason = c.roundedReason
	case p.nth > 0:
		reason = copyReason
	case source.skewed:
		reason = skewReason
	case pushed:
		reason = c.pushedReason
	default:
		reason = unexplained
	}
	c.add(Change{What: what, Train: source.name, Station: c.name(at), From: int64(given), To: int64(got), Reason: reason})
	return reason
}

// nearest moves a time by whole periods, as near as it gets to another.
func nearest(t, other, period int32) int32 {
	off := ((t-other)%period + period) % period
	if 2*off > period {
		off -= period
	}
	return other + off
}
