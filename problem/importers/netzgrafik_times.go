package importers

import (
	"fmt"
	"math"
	"slices"
)

// ngTime is a minute of the hour, or a travel time. Programs that write the
// editor's files leave it null where they do not know it.
type ngTime struct {
	Minutes *float64 `json:"time"`
	// Consecutive counts on past the hour, along the trainrun.
	Consecutive *float64 `json:"consecutiveTime"`
}

func minutes(m float64) int64 { return int64(math.Round(60 * min(max(m, -1e5), 1e5))) }

func withinHour(seconds int64) int64 { return (seconds%hour + hour) % hour }

func (t ngTime) given() bool    { return t.Minutes != nil || t.Consecutive != nil }
func (t ngTime) seconds() int64 { return minutes(valueOr(t.Minutes, valueOr(t.Consecutive, 0))) }

// counted returns the time with its hours, if it has them and they are not stale.
func (t ngTime) counted() (seconds int64, ok bool) {
	seconds = minutes(valueOr(t.Consecutive, 0))
	return seconds, t.Consecutive != nil && seconds >= 0 && withinHour(seconds-t.seconds()) == 0
}

// until returns the seconds to a later time.
func (t ngTime) until(later ngTime) int64 {
	from, fromOK := t.counted()
	if to, toOK := later.counted(); fromOK && toOK && to >= from && to-from < day {
		return to - from
	}
	return withinHour(later.seconds() - t.seconds())
}

// travel returns the running time, which may not be given.
func (l ngLeg) travel() ngTime {
	if l.reversed && l.TravelBack.given() {
		return l.TravelBack
	}
	return l.Travel
}

// times returns when the leg was drawn to leave and to arrive.
func (l ngLeg) times() (departure, arrival ngTime) {
	if l.reversed {
		return l.TargetDeparture, l.SourceArrival
	}
	return l.SourceDeparture, l.TargetArrival
}

// firstDeparture returns when a chain's first train leaves. A time that counts its
// hours has the frequency's offset in it already.
func firstDeparture(chain []ngLeg, frequency ngFrequency) int64 {
	departure, _ := chain[0].times()
	if seconds, ok := departure.counted(); ok {
		return seconds % day
	}
	return ((departure.seconds()+minutes(frequency.Offset))%day + day) % day
}

// run returns the first train along a chain: its calls by the travel times, and
// the trip as it was drawn, which should be the same.
func (g *graphic) run(chain []ngLeg, frequency ngFrequency, name string) (calls []call, drawn trip, err error) {
	at := firstDeparture(chain, frequency)
	calls = []call{{station: g.placeOf(chain[0].from()), arrival: int32(at), departure: int32(at), stop: true}}
	drawn = trip{name: name, calls: slices.Clone(calls)}
	// The latest time that was drawn, and when the train is there.
	anchor, _ := chain[0].times()
	anchoredAt := at
	for k, leg := range chain {
		run := leg.travel().seconds()
		if !leg.travel().given() {
			var ok bool
			if run, ok = shareOfRun(chain[k:], anchor, at-anchoredAt); !ok {
				return nil, drawn, fmt.Errorf("the section from %s to %s has no travel time, and no times before and after it from which to tell one",
					g.name(g.placeOf(leg.from())), g.name(g.placeOf(leg.to())))
			}
			g.result.assumeOnce(name, "trainruns with sections that lack a travel time, which share evenly the time between the drawn minutes")
		}
		at += run
		c := call{station: g.placeOf(leg.to()), arrival: int32(at), stop: true}
		_, arrival := leg.times()
		departure := arrival
		if k+1 < len(chain) {
			switch departure, _ = chain[k+1].times(); {
			case arrival.given() && departure.given():
				at += arrival.until(departure)
			case departure.given() && anchor.given():
				at += withinHour(anchoredAt + anchor.until(departure) - at)
			}
			c.stop = !g.file.Nodes[c.station].passes(leg, chain[k+1], at-int64(c.arrival))
		}
		if c.departure = int32(at); at > maxTrainrun {
			return nil, drawn, fmt.Errorf("it takes longer than the limit of %d days", maxTrainrun/day)
		}
		asDrawn := c
		asDrawn.estimated = !arrival.given() && !departure.given()
		for _, t := range [...]struct {
			drawn ngTime
			into  *int32
		}{{arrival, &asDrawn.arrival}, {departure, &asDrawn.departure}} {
			if t.drawn.given() {
				anchor, anchoredAt = t.drawn, int64(*t.into)
				*t.into = nearest(int32(t.drawn.seconds()), *t.into, hour)
			}
		}
		drawn.skewed = drawn.skewed || asDrawn.arrival != c.arrival || asDrawn.departure != c.departure
		calls, drawn.calls = append(calls, c), append(drawn.calls, asDrawn)
	}
	return calls, drawn, nil
}

// maxTrainrun limits the seconds from midnight to a trainrun's end.
const maxTrainrun = 30 * day

// shareOfRun returns the running time of a leg that has none: its share of the time
// to the next drawn minute. It leaves some seconds after the last drawn one.
func shareOfRun(legs []ngLeg, anchor ngTime, since int64) (seconds int64, ok bool) {
	var unknown int64
	for k, leg := range legs {
		if since += leg.travel().seconds(); !leg.travel().given() {
			unknown++
		}
		_, next := leg.times()
		if !next.given() && k+1 < len(legs) {
			next, _ = legs[k+1].times()
		}
		if next.given() {
			left := anchor.until(next) - since
			if left < 0 {
				left = withinHour(left)
			}
			return left / unknown, anchor.given()
		}
	}
	return 0, false
}
