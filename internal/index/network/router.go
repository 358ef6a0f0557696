package network

import (
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// Router keeps the objective of a timetable that changes. It holds the shortest
// journeys from every origin, and after a change repairs only those that it
// touches. It is for one goroutine at a time.
type Router struct {
	grower
	timetable Timetable // nil until the first Move
	trees     []tree
	costs     []float64 // of each origin

	// What the last Move replaced.
	before         Timetable
	oldCosts       []float64
	oldSeconds     []oldLink
	replacedUpTo   []int // for each origin
	slower, faster []int32

	children []int32
	riders   []float64
}

type oldLink struct {
	link    int32
	seconds int64
}

// NewRouter starts from the ideal that no timetable can beat: every dwell and
// every transfer takes its least time on the grid. Until the first Move, its
// Objective is therefore a lower bound (section 4.6 of Martin-Iradi and Ropke).
func NewRouter(j *Journeys) *Router {
	least, _ := j.Spans()
	r := &Router{
		grower: grower{Journeys: j, seconds: least}, costs: make([]float64, len(j.Origins)), replacedUpTo: make([]int, len(j.Origins)),
		children: make([]int32, len(j.Rides)), riders: make([]float64, len(j.Rides)),
	}
	for o, origin := range j.Origins {
		r.trees = append(r.trees, j.newTree())
		r.plant(r.trees[o], origin.Station)
		r.price(o)
	}
	return r
}

// Objective returns the passenger-seconds of all journeys or, where the problem
// has no demand, the time of all trains.
func (r *Router) Objective() float64 {
	total := 0.0
	if len(r.Net.Problem.Demand) > 0 {
		for _, cost := range r.costs {
			total += cost
		}
		return total
	}
	for _, ride := range r.Rides {
		if r.Net.Legs[ride.Leg].Last {
			total += float64(ride.Run)
		}
	}
	for _, seconds := range r.seconds {
		total += float64(seconds)
	}
	return total
}

// Work counts the steps taken so far, each of a few nanoseconds.
func (r *Router) Work() int { return r.work }

// Move changes to a timetable, and returns its objective.
func (r *Router) Move(t Timetable) float64 {
	r.before, r.oldCosts = append(r.before[:0], r.timetable...), append(r.oldCosts[:0], r.costs...)
	r.oldSeconds, r.slower, r.faster, r.replaced = r.oldSeconds[:0], r.slower[:0], r.faster[:0], r.replaced[:0]
	first := len(r.timetable) == 0
	for leg := range t {
		if first || t[leg].Slot != r.timetable[leg].Slot {
			r.retimeLeg(leg, t)
		}
	}
	r.timetable = append(r.timetable[:0], t...)
	for o := range r.trees {
		untouched := len(r.replaced)
		r.repair(r.trees[o], r.slower, r.faster)
		if len(r.replaced) > untouched {
			r.price(o)
		}
		if first {
			r.replaced = r.replaced[:0] // nothing to go back to, and it would be large
		}
		r.replacedUpTo[o] = len(r.replaced)
	}
	return r.Objective()
}

// Undo takes back the last Move, which must not be the first.
func (r *Router) Undo() {
	begin := 0
	for o, end := range r.replacedUpTo {
		t := r.trees[o]
		for _, old := range slices.Backward(r.replaced[begin:end]) {
			t.time[old.ride], t.by[old.ride] = old.time, old.by
		}
		begin = end
	}
	for _, old := range r.oldSeconds {
		r.seconds[old.link] = old.seconds
	}
	copy(r.timetable, r.before)
	copy(r.costs, r.oldCosts)
}

func (r *Router) retimeLeg(leg int, t Timetable) {
	for ride := r.firstRide[leg]; ride < r.firstRide[leg+1]; ride++ {
		for link := r.firstLink[ride]; link < r.firstLink[ride+1]; link++ {
			r.retime(link, t)
		}
		for _, link := range r.into[ride] {
			r.retime(link, t)
		}
	}
}

func (r *Router) retime(link int32, t Timetable) {
	old, seconds := r.seconds[link], int64(r.Seconds(r.Links[link], t))
	switch {
	case seconds == old:
		return
	case seconds > old:
		r.slower = append(r.slower, link)
	default:
		r.faster = append(r.faster, link)
	}
	r.oldSeconds, r.seconds[link] = append(r.oldSeconds, oldLink{link, old}), seconds
}

func (r *Router) price(o int) {
	r.costs[o] = 0
	for _, trip := range r.Origins[o].Trips {
		seconds, _ := r.Arrival(trip.To, r.trees[o].time)
		r.costs[o] += trip.Passengers * float64(seconds)
		r.work += len(r.Alighting[trip.To])
	}
}

// Loads sets the weight of each link in the objective, as passengers travel now:
// their number or, without demand, 1.
func (r *Router) Loads(loads []float64) {
	clear(loads)
	if len(r.Net.Problem.Demand) == 0 {
		for link := range loads {
			loads[link] = 1
		}
	}
	for o := range r.trees {
		r.addLoads(o, loads)
	}
}

// addLoads hands the passengers down from the leaves of a tree to its roots.
func (r *Router) addLoads(o int, loads []float64) {
	t := r.trees[o]
	clear(r.children)
	clear(r.riders)
	for _, trip := range r.Origins[o].Trips {
		_, last := r.Arrival(trip.To, t.time)
		r.riders[last] += trip.Passengers
	}
	for _, link := range t.by {
		if link >= 0 {
			r.children[r.Links[link].From]++
		}
	}
	for leaf := range int32(len(t.by)) {
		for ride := leaf; r.children[ride] == 0 && t.by[ride] >= 0; {
			link := t.by[ride]
			parent := r.Links[link].From
			loads[link] += r.riders[ride]
			r.riders[parent] += r.riders[ride]
			r.children[ride], ride = -1, parent
			r.children[parent]--
		}
	}
	r.work += 5 * len(t.by)
}

// Route returns the rides of a shortest journey from one of the Origins to a
// station: the first, and the links after it from the last one back.
func (r *Router) Route(origin, to int) (first int32, links []int32) {
	t := r.trees[origin]
	_, first = r.Arrival(to, t.time)
	for ; t.by[first] >= 0; first = r.Links[t.by[first]].From {
		links = append(links, t.by[first])
	}
	return first, links
}

// Evaluate returns the objective of one timetable.
func (j *Journeys) Evaluate(t Timetable) float64 { return NewRouter(j).Move(t) }

// Checked returns the solution that a timetable from outside stands for, or the
// first rule that it breaks.
func (j *Journeys) Checked(t Timetable) (problem.Solution, error) {
	s := j.Net.Solution(t, j.Evaluate(t))
	if verdict := j.Net.Problem.Check(s); !verdict.OK() {
		return nil, verdict.Err()
	}
	return s, nil
}
