package railway

import (
	"cmp"
	"math"
	"slices"
)

// Step is a train's time in one of its operations.
type Step struct {
	Operation  int
	Start, End float64
}

// SingleTrack returns where an operation lies, if that is open line with one track.
func (d *Dispatch) SingleTrack(train, operation int) (Extent, bool) {
	at := d.network.at[train][operation]
	if at.place == nil {
		return Extent{}, false
	}
	return at.Extent, slices.ContainsFunc(d.Single, func(e Extent) bool { return e.Top <= at.Top && at.Bottom <= e.Bottom && at.length() > 0 })
}

// Trace follows each train along its steps. A train is shown from the first
// resource that it takes to the last.
func (d *Dispatch) Trace(routes [][]Step) []Trace {
	visits, visitOf := make([][]visit, len(routes)), make([][]int, len(routes))
	for i, route := range routes {
		visits[i], visitOf[i] = d.visits(i, route)
	}
	d.shareLanes(visits)
	traces := make([]Trace, len(routes))
	for i, route := range routes {
		t := d.trace(visits[i])
		stands := make([]Stand, len(route))
		for k, step := range route {
			if v := visitOf[i][k]; v >= 0 {
				stands[k] = t.Stands[v]
			} else if len(t.Paths) > 0 { // it waits to enter
				stands[k] = Stand{step.Start, step.End, t.Paths[0][0][1]}
			}
		}
		t.Stands = stands
		traces[i] = t
	}
	return traces
}

// visits returns a train's visits, and the index of each step's, which is -1 before the first.
func (d *Dispatch) visits(train int, route []Step) (visits []visit, visitOf []int) {
	at, operations := d.network.at[train], d.problem.Trains[train]
	var last *place
	var least, longest float64 // the time that the current visit takes at least, and its longest step
	for k, step := range route {
		here := at[step.Operation]
		switch {
		case here.place == nil:
			next := slices.IndexFunc(route[k:], func(s Step) bool { return at[s.Operation].place != nil })
			if last != nil && next >= 0 {
				visits = d.stop(visits, last, at[route[k+next].Operation].place, step)
			}
			visitOf = append(visitOf, len(visits)-1)
			continue
		case last != nil && here.inStation >= 0 && visits[len(visits)-1].station == here.inStation:
			last = here.place
		case here.place != last && d.stepsBack(visits, train, route[k:]):
			visits[len(visits)-1].end, visitOf = step.End, append(visitOf, len(visits)-1)
			continue
		case here.place != last || visits[len(visits)-1].Extent != here.Extent:
			if last != nil && last.branch != here.branch {
				visits = append(visits, d.junction(last, here.place, step.Start)...)
				visits = append(visits, d.junction(here.place, last, step.Start)...)
			}
			visits, last, least, longest = append(visits, d.visitAt(here, step.Start)), here.place, 0, 0
		}
		v := &visits[len(visits)-1]
		v.end, least = step.End, least+float64(operations[step.Operation].MinDuration)
		if v.station >= 0 {
			if v.moving = max(v.moving, min(least, 2*here.through)); step.End-step.Start > longest {
				v.track, longest = here.lanes[here.track], step.End-step.Start
			}
		} else {
			// Further steps here that go far beyond the usual running time are a stop. A little slack in the timetable is run off.
			if own := float64(operations[step.Operation].MinDuration); least == own {
				v.moving = own
			} else {
				v.moving = min(least, max(3*here.seconds, v.moving))
			}
			if k+1 < len(route) {
				if due := float64(operations[route[k+1].Operation].StartLB) - v.start; due > v.moving && due <= 1.5*v.moving {
					v.moving = due
				}
			}
		}
		visitOf = append(visitOf, len(visits)-1)
	}
	return visits, visitOf
}

// stepsBack reports whether the place of a train's next step lies behind it,
// though it does not turn. Between staggered crossovers, one may.
func (d *Dispatch) stepsBack(visits []visit, train int, ahead []Step) bool {
	at := d.network.at[train]
	here := at[ahead[0].Operation].place
	k := slices.IndexFunc(ahead, func(s Step) bool { return at[s.Operation].place != here })
	if len(visits) < 2 || k < 0 || at[ahead[k].Operation].place == nil {
		return false
	}
	before, last, next := visits[len(visits)-2], visits[len(visits)-1], at[ahead[k].Operation]
	way := last.Middle() - before.Middle()
	return before.branch == last.branch && here.branch.index == last.branch && next.branch == here.branch &&
		way*(here.Middle()-last.Middle()) <= 0 && way*(next.Middle()-last.Middle()) > 0
}

func (d *Dispatch) visitAt(here position, start float64) visit {
	v := visit{Extent: here.Extent, branch: here.branch.index, station: here.inStation, start: start}
	if v.station >= 0 {
		v.track, v.tracks = here.lanes[here.track], len(d.Stations[v.station].Tracks)
	} else {
		const lanes = 3 // a stretch has room for no more
		v.short = LaneHeight * float64((here.beside+here.track*end(here.choice))%lanes)
	}
	return v
}

// stop adds a step without resources between two places: in the station there, or else to the last visit.
func (d *Dispatch) stop(visits []visit, from, to *place, step Step) []visit {
	last := &visits[len(visits)-1]
	station, known := d.stops[stopKey{from.branch, stopBetween(from, to)}]
	if !known || from.branch != to.branch || from == to || last.station == station {
		last.end = step.End
		return visits
	}
	return append(visits, visit{Extent: d.Stations[station].Extent, branch: from.branch.index, station: station, start: step.Start, end: step.End})
}

// junction returns a visit to the end of a place's branch, if that leads to the branch of another.
func (d *Dispatch) junction(at, other *place, time float64) []visit {
	b := at.branch
	distance := func(side int) float64 {
		if b.joins[side] == nil || b.joins[side].branch != other.branch {
			return math.Inf(1)
		}
		return math.Abs(b.edge(side == 1) - at.along.edge(side == 1))
	}
	side := slices.MinFunc([]int{0, 1}, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	if distance(side) > 0 {
		return nil
	}
	station := b.junctions[side]
	return []visit{{Extent: d.Stations[station].Extent, branch: b.index, station: station, track: -1, start: time, end: time}}
}
