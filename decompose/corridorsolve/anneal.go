package corridorsolve

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose/corridorsolve/internal/tubes"
	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// The shape of a move. Amounts are shares of a typical train's worth.
const (
	// ruinChance is how often a move only takes a train out, to see who gains.
	ruinChance = 0.2
	// aimChance is how often it sends a train through a node drawn at random.
	aimChance = 0.3
	// mostToll is the most that a forced path pays for a conflict on one segment.
	mostToll = 0.1
	// mostForces is the most displaced trains that are forced in their turn, which
	// they are if they would lose more than a random part of chainLoss.
	mostForces = 6
	chainLoss  = 0.3
	// mostRegained is the most of a loss that filling the room is expected to mend.
	mostRegained = 1.5
)

// annealer improves a timetable by simulated annealing. A move forces one train
// onto a better path, finds new paths for those that it displaces, and lets
// others into the room that is left.
type annealer struct {
	*timetable
	best   *timetable
	random *rand.Rand
	near   [][]int
	// unit is the mean profit of a train, which scales temperatures and tolls.
	unit float64
	// guide, if set, has the cells of each train on which the LP over tubes puts flow.
	// guided says that this move follows it.
	guide  [][]tubes.Share
	guided bool

	// The trains that this move has touched, and their offsets before it.
	touched []int
	before  []int32
	// By train: the last move that touched it, forced it, and looked at it.
	touchedIn, forcedIn, seenIn []int
	move                        int

	pricer         pathFinder
	tolls, scratch []float64
	waiting, queue []int
}

func newAnnealer(start *timetable, seed uint64) *annealer {
	n := len(start.g.Trains)
	return &annealer{
		timetable: start.clone(), best: start.clone(), random: rand.New(rand.NewPCG(seed, 0)), near: start.g.Neighbours(), unit: unit(start.g),
		before: make([]int32, len(start.offsets)), tolls: make([]float64, n),
		touchedIn: make([]int, n), forcedIn: make([]int, n), seenIn: make([]int, n),
	}
}

// unit returns the size of a typical train's worth: the mean of what it can lose.
func unit(g *pathpacking.Graph) float64 {
	sum := 0.0
	for _, t := range g.Trains {
		sum += max(t.Profit, 10*t.ShiftPenalty, 10*t.StretchPenalty)
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(len(g.Trains))
}

// run makes some moves at a temperature, given as a share of the unit.
func (a *annealer) run(moves int, temperature float64) {
	for range moves {
		if a.try(a.unit * temperature); a.profit > a.best.profit+a.tiny() {
			a.best.absorb(a.timetable)
		}
	}
}

// try makes a move, and takes it back unless the temperature allows its loss.
func (a *annealer) try(temperature float64) {
	a.move++
	a.guided = a.guide != nil && a.random.Float64() < guidedChance
	a.touched, a.waiting = a.touched[:0], a.waiting[:0]
	least := a.profit - temperature*a.random.ExpFloat64()
	j := a.random.IntN(len(a.earns))
	if a.ideal(j) {
		j = a.random.IntN(len(a.earns))
	}
	if a.runs(j) && a.random.Float64() < ruinChance {
		a.touch(j)
		a.remove(j)
		a.forcedIn[j] = a.move
	} else {
		a.force(j)
		a.resettle()
	}
	if len(a.touched) > 0 && a.profit > least-a.unit*mostRegained {
		a.fill()
	}
	if a.profit < least {
		for _, k := range a.touched {
			a.place(k, a.was(k))
		}
	}
}

// was returns the offsets that a touched train had before this move.
func (a *annealer) was(j int) []int32 {
	return a.before[a.g.Trains[j].FirstLeg:][:a.g.Trains[j].Legs]
}

// touch keeps a train's offsets, so that the move can be taken back.
func (a *annealer) touch(j int) {
	if a.touchedIn[j] != a.move {
		a.touchedIn[j], a.touched = a.move, append(a.touched, j)
		copy(a.was(j), a.of(j))
	}
}

// force gives a train its best path when each train in the way costs a random
// toll, and takes those trains out. Trains forced before in this move stay.
func (a *annealer) force(j int) {
	if a.guided && (len(a.touched) == 0 || a.random.Float64() < followChance) && a.follow(j) {
		return
	}
	t := &a.g.Trains[j]
	prices := slices.Grow(a.scratch[:0], t.Departures())[:t.Departures()]
	a.scratch = prices
	clear(prices)
	scale := a.unit * mostToll * a.random.Float64()
	for _, k := range a.near[j] {
		x := a.random.Float64()
		if a.tolls[k] = scale * (0.02 + x*x); a.forcedIn[k] == a.move {
			a.tolls[k] = math.Inf(1)
		}
	}
	a.charge(prices, j, func(k int) float64 { return a.tolls[k] })
	if len(a.touched) == 0 {
		a.unsettle(j, prices)
	}
	offsets, _ := a.pricer.Best(t, prices, nil, math.Inf(-1))
	if offsets != nil && t.EarnsOn(offsets) > a.cancelled(j) {
		a.displace(j, offsets)
	}
}

// displace gives a train a path for the rest of this move, and takes out the trains in its way.
func (a *annealer) displace(j int, offsets []int32) {
	known := len(a.waiting)
	a.waiting = a.obstacles(a.waiting, j, offsets)
	for _, k := range a.waiting[known:] {
		a.touch(k)
		a.remove(k)
	}
	a.touch(j)
	a.place(j, offsets)
	a.forcedIn[j] = a.move
}

// unsettle makes the first train of a move change somewhere: it bars one of its
// nodes, or all of a leg's but one at a random distance.
func (a *annealer) unsettle(j int, prices []float64) {
	t := &a.g.Trains[j]
	i, at := a.random.IntN(t.Legs), t.MaxShift
	leg := prices[i*t.Width():][:t.Width()]
	if a.runs(j) {
		at += int(a.of(j)[i])
		leg[at] = math.Inf(1)
	}
	if a.random.Float64() >= aimChance {
		return
	}
	aim := at + int(math.Round(a.random.NormFloat64()*(1+float64(len(leg))/8)))
	for o := range leg {
		if o != aim {
			leg[o] = math.Inf(1)
		}
	}
}

// resettle finds paths for the displaced trains in random order. A few of those
// that would lose much by a free path are pushed or forced in their turn.
func (a *annealer) resettle() {
	pushes := 0
	if a.random.Float64() < pushChance {
		pushes = 1 + a.random.IntN(mostPushes)
	}
	for forces := a.random.IntN(mostForces + 1); len(a.waiting) > 0; {
		i, last := a.random.IntN(len(a.waiting)), len(a.waiting)-1
		j := a.waiting[i]
		a.waiting[i], a.waiting = a.waiting[last], a.waiting[:last]
		if offsets := a.bestFree(j, a.earns[j], a.random.Uint32()&1 == 0); offsets != nil {
			a.place(j, offsets)
		}
		if loss := a.g.Trains[j].EarnsOn(a.was(j)) - a.earns[j]; pushes > 0 && loss > 0 && a.push(j) {
			pushes--
		} else if forces > 0 && loss > chainLoss*a.unit*a.random.Float64() {
			forces--
			a.force(j)
		}
	}
}

// fill offers a better free path to each train near those that have moved.
func (a *annealer) fill() {
	a.queue = a.queue[:0]
	for _, j := range a.touched {
		if a.was(j)[0] == away || slices.Equal(a.was(j), a.of(j)) {
			continue
		}
		for _, k := range a.near[j] {
			if a.seenIn[k] != a.move && !a.ideal(k) && a.forcedIn[k] != a.move {
				a.seenIn[k], a.queue = a.move, append(a.queue, k)
			}
		}
	}
	a.random.Shuffle(len(a.queue), func(x, y int) { a.queue[x], a.queue[y] = a.queue[y], a.queue[x] })
	for _, k := range append(a.queue, a.touched[0]) {
		if offsets := a.bestFree(k, a.earns[k], a.random.Uint32()&1 == 0); offsets != nil {
			a.touch(k)
			a.place(k, offsets)
		}
	}
}
