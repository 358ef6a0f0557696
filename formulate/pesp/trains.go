package pesp

import (
	"math"

	"github.com/railmilp/railmilp/formulate/internal/clock"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
)

// addDepartures adds t for each leg, with a train's first in the first period, and
//
//	run + least dwell ≤ step × (t(leg) − t(leg before)) ≤ run + most dwell
func (b *builder) addDepartures() {
	n := b.Net
	depart, dwell := b.family("depart", b.byLeg), b.family("dwell", b.byLeg)
	var earliest, latest, start int
	for i, leg := range n.Legs {
		if leg.First {
			earliest, latest, start = 0, n.Slots-1, int(b.timetable[i].Slot)
		} else {
			earliest, latest = earliest+leg.MinAdvance, latest+leg.MaxAdvance
			start += (n.Legs[i-1].Run + n.Dwell(i, b.timetable)) / n.Step
		}
		t := b.AddCol(depart, key(i, 0, 0), milp.Column{Lower: float64(earliest), Upper: float64(latest), Integer: true}, float64(start))
		if !leg.First {
			b.Model.AddRow(dwell, key(i, 0, 0), float64(leg.MinAdvance), float64(leg.MaxAdvance), clock.Term(t, 1), clock.Term(b.departs[i-1], -1))
		}
		b.departs = append(b.departs, t)
	}
}

// addTimes adds, for a user's own rows, each leg's times in seconds:
//
//	time = step × t    arrival = time + run    clock = time − period × z
func (b *builder) addTimes() {
	n := b.Net
	for i, leg := range n.Legs {
		t, step := b.departs[i], float64(n.Step)
		// define adds an integer column within bounds, equal to Σ terms + offset.
		define := func(name string, station int, lower, upper float64, offset int, terms ...milp.Term) {
			start, k := float64(offset), key(i, station, 0)
			for _, t := range terms {
				start += t.Coef * b.Start[t.Col]
			}
			col := b.AddCol(b.family(name, b.byCall), k, milp.Column{Lower: lower, Upper: upper, Integer: true}, start)
			b.Model.Equal(b.family(name+"_is", b.byCall), k, float64(-offset), append(terms, clock.Term(col, -1))...)
		}
		earliest, latest, run := step*b.Model.Lower[t], step*b.Model.Upper[t], float64(leg.Run)
		define("time", leg.From, earliest, latest, 0, clock.Term(t, n.Step))
		define("arrival", leg.To, earliest+run, latest+run, leg.Run, clock.Term(t, n.Step))
		z := b.addTurns(b.family("clock_turns", b.byCall), key(i, leg.From, 0), 0, n.Period, clock.Term(t, n.Step))
		define("clock", leg.From, 0, float64(n.Period-n.Step), 0, clock.Term(t, n.Step), z)
	}
}

// addLanes adds one binary y for each run of four-track segments, which serves
// both directions of the line.
func (b *builder) addLanes() {
	for i, leg := range b.Net.Legs {
		lane := milp.Col(-1)
		switch {
		case leg.Back:
			lane = b.lanes[leg.Mirror]
		case b.Net.KeepsLane(i):
			lane = b.lanes[i-1]
		case leg.Lanes == 2:
			lane = b.AddCol(b.family("lane", b.byLeg), key(i, 0, 0), milp.Binary(0), float64(b.timetable[i].Lane))
		}
		b.lanes = append(b.lanes, lane)
	}
}

// addClashes keeps each pair of legs out of its window, for headways, crossings,
// opposing arrivals, siblings, turnarounds and connections, and with t(A) added
// for symmetry:
//
//	from + count ≤ t(B) − t(A) − every × z ≤ from + every − 1
//
// Where the legs clash only on one lane, count is times s, which is 1 if they share it.
func (b *builder) addClashes() {
	for i, c := range b.Net.Clashes {
		rule, k := b.family(string(c.Rule), b.byPair), b.pairKey(rulePair{c.Rule, c.A, c.B}, i)
		gap := []milp.Term{clock.Term(b.departs[c.B], 1), clock.Term(b.departs[c.A], -1)}
		if c.Rule == network.Symmetry {
			gap[1].Coef = 1
		}
		turns := "turns"
		if b.opts.Editable {
			turns = string(c.Rule) + "_turns"
		}
		gap = append(gap, b.addTurns(b.family(turns, b.byPair), k, c.From, c.Every, gap...))
		lower, upper := float64(c.From+c.Count), float64(c.From+c.Every-1)
		if !c.SameLane && lower <= upper {
			b.Model.AddRow(rule, k, lower, upper, gap...)
			continue
		}
		b.Model.AtMost(b.family(string(c.Rule)+"_before", b.byPair), k, upper, gap...)
		if c.SameLane {
			lower, gap = float64(c.From), append(gap, clock.Term(b.addSameLane(k, c), -c.Count))
		}
		b.Model.AtLeast(rule, k, lower, gap...)
	}
}

// addSameLane adds s, with
//
//	s ≥ y(A) + y(B) − 1    and    s ≥ 1 − y(A) − y(B)
func (b *builder) addSameLane(k milp.Key, c network.Clash) milp.Col {
	start := 1 - math.Abs(float64(b.timetable[c.A].Lane-b.timetable[c.B].Lane))
	s := b.AddCol(b.family("same_lane", b.byPair), k, milp.Column{Upper: 1}, start)
	b.Model.AtLeast(b.family("both_on_lane_2", b.byPair), k, -1, clock.Term(s, 1), clock.Term(b.lanes[c.A], -1), clock.Term(b.lanes[c.B], -1))
	b.Model.AtLeast(b.family("both_on_lane_1", b.byPair), k, 1, clock.Term(s, 1), clock.Term(b.lanes[c.A], 1), clock.Term(b.lanes[c.B], 1))
	return s
}

// moment is the time step × t + offset, in seconds.
type moment struct {
	t      milp.Col
	offset int
}

func (b *builder) arrivalAndDeparture(v network.Visit) (arrives, leaves moment) {
	switch legs := b.Net.Legs; {
	case v.Ends:
		arrives = moment{b.departs[v.Leg], legs[v.Leg].Run}
		return arrives, arrives
	case legs[v.Leg].First:
		return moment{t: b.departs[v.Leg]}, moment{t: b.departs[v.Leg]}
	default:
		return moment{b.departs[v.Leg-1], legs[v.Leg-1].Run}, moment{t: b.departs[v.Leg]}
	}
}

// addPlatforms lets two visits j and k take turns at a single platform, where the
// gaps between their trains come again after repeat seconds:
//
//	arrives(k) − leaves(j) − repeat × z ≥ step
//	leaves(k) − arrives(j) − repeat × z ≤ repeat − step
func (b *builder) addPlatforms() {
	n := b.Net
	between := func(from, to moment) []milp.Term {
		return []milp.Term{clock.Term(to.t, n.Step), clock.Term(from.t, -n.Step)}
	}
	for _, visits := range n.Platforms {
		for i, j := range visits {
			for _, k := range visits[i+1:] {
				by, name, repeat := b.byPair, key(j.Leg, k.Leg, b.Model.NumRows()), n.Repeat(j.Leg, k.Leg)
				if b.opts.Editable {
					by, name = b.byVisits, key(visitKey(j), visitKey(k), 0)
				}
				arrivesJ, leavesJ := b.arrivalAndDeparture(j)
				arrivesK, leavesK := b.arrivalAndDeparture(k)
				free, least := between(leavesJ, arrivesK), n.Step+leavesJ.offset-arrivesK.offset
				z := b.addTurns(b.family("platform_turns", by), name, least, repeat, free...)
				b.Model.AtLeast(b.family("platform_after", by), name, float64(least), append(free, z)...)
				b.Model.AtMost(b.family("platform_ahead", by), name, float64(repeat-n.Step+arrivesJ.offset-leavesK.offset), append(between(arrivesJ, leavesK), z)...)
			}
		}
	}
}

// chargeTrainTime minimises Σ trains × (last arrival − first departure).
func (b *builder) chargeTrainTime() {
	for i, leg := range b.Net.Legs {
		if leg.First {
			b.Model.Cost[b.departs[i]] -= float64(leg.Trains * b.Net.Step)
		}
		if leg.Last {
			b.Model.Cost[b.departs[i]] += float64(leg.Trains * b.Net.Step)
			b.Model.Offset += float64(leg.Trains * leg.Run)
		}
	}
}
