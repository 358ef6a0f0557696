package tubes

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// Relaxation is the LP over cells, with the tubes and cliques found so far.
type Relaxation struct {
	// Bound is the best so far, and History holds it after each round.
	Bound   float64
	History []float64
	// Work counts elementary steps, of a nanosecond or two each.
	Work int

	g      *pathpacking.Graph
	trains []train
	tubes  []tube
	rows   []row
	// entries is the size of all rivals' tables.
	entries int
	// age counts the rounds, and three times those that found few cliques.
	age float64
	// unit is the size of a train's worth.
	unit    float64
	workers []worker
	// closed counts the cells that are, and relifted those that were at the last relift.
	closed, relifted int
	// unshaved lists the cells that are next to be shaved.
	unshaved []int32
	dual
}

type train struct {
	tubes []int32
	// room is the number of tubes for which the tables are made.
	room int
	// rivals is in ascending order.
	rivals []rival
	// passed is, by leg, the least wait before it in which the train can be overtaken.
	passed []int16
}

// span is the cells of one tube from from up to, but without, to.
type span struct {
	from, to int32
}

// row is a clique. The spans of a train follow each other.
type row struct {
	spans      []span
	multiplier float64
	// idle counts the rounds that have ended with no multiplier.
	idle int
	// cells holds its active cells, and groups divides them by train.
	cells  []int32
	groups []group
}

// Limits, within which a relaxation takes about half a gigabyte.
const (
	mostEntries = 1 << 26
	mostTubes   = 1 << 18
	mostWindow  = 2000
)

// New returns the relaxation of a graph, or nil if that is too large. The unit is the
// size of a typical train's worth.
func New(g *pathpacking.Graph, unit float64, threads int) *Relaxation {
	r := &Relaxation{Bound: math.Inf(1), g: g, trains: make([]train, len(g.Trains)), unit: unit, workers: make([]worker, max(threads, 1))}
	r.temperature = unit * hottest
	r.worth, r.total = make([]float64, len(g.Trains)), make([]float64, len(g.Trains))
	for j := range g.Trains {
		t := &g.Trains[j]
		if t.Width() > mostWindow || t.MaxStretch > mostWindow || len(r.tubes) > mostTubes {
			return nil
		}
		r.absent = append(r.absent, t.Absent)
		for _, u := range firstTubes(t) {
			u.train = int32(j)
			r.add(u)
		}
		r.trains[j].room = len(r.trains[j].tubes)
	}
	near := g.Neighbours()
	for j := range near {
		for _, k := range near[j] {
			r.entries += r.trains[j].room * r.trains[k].room
		}
	}
	if r.entries > mostEntries {
		return nil
	}
	for j := range near {
		r.addRivals(j, near[j])
	}
	r.resize()
	return r
}

func (r *Relaxation) addRivals(j int, near []int) {
	t := &r.trains[j]
	t.passed = slices.Repeat([]int16{math.MaxInt16}, r.g.Trains[j].Legs)
	for _, k := range near {
		v := meet(r.g, j, k)
		for _, turn := range v.turns {
			for i := 1; i < len(turn); i++ {
				t.passed[v.own+i] = int16(min(int32(t.passed[v.own+i]), max(passing(turn[i-1], turn[i]), 1)))
			}
		}
		t.rivals = append(t.rivals, v)
	}
}

func (r *Relaxation) add(u tube) int32 {
	t, id := &r.trains[u.train], int32(len(r.tubes))
	u.place = int32(len(t.tubes))
	t.tubes, r.tubes = append(t.tubes, id), append(r.tubes, u)
	r.grow(u.train)
	return id
}

// resize fits the tables to the trains' room.
func (r *Relaxation) resize() {
	for j := range r.trains {
		for i := range r.trains[j].rivals {
			v := &r.trains[j].rivals[i]
			v.resize(r.trains[j].room, r.trains[v.train].room)
		}
	}
}

// rival returns train k as a rival of train j, or nil if they cannot conflict.
func (r *Relaxation) rival(j, k int32) *rival {
	rivals := r.trains[j].rivals
	low, high := 0, len(rivals)
	for low < high {
		if middle := (low + high) / 2; rivals[middle].train < k {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low == len(rivals) || rivals[low].train != k {
		return nil
	}
	return &rivals[low]
}

// The course of the rounds.
const (
	// hottest is the first temperature, as a share of the unit. It is half that at the age of halfHot.
	hottest, halfHot = 0.03, 8
	// Each tube slows all later work. So none is split before the age of firstSplit, and from
	// then on only one with a flow of at least splitFlow / (age + splitFlow).
	firstSplit, splitFlow = 8, 10
	// Cells are pruned once the bound is within this share of the unit from the least profit. They
	// are shaved too once it is nearer, from the age of firstShave on.
	near, nearer, firstShave = 0.5, 0.1, 200
)

// Round improves the multipliers, splits the tubes that carry most flow, closes cells, and adds
// the cliques that the flow violates. It returns early if the context ends. The least profit
// is as for [Relaxation.Prune], and may be −∞.
func (r *Relaxation) Round(ctx context.Context, least float64) {
	began := r.Work
	r.temperature = r.unit * hottest / (1 + r.age/halfHot)
	r.descend(ctx)
	r.rows = slices.DeleteFunc(r.rows, func(w row) bool { return w.idle > 1 })
	if r.age >= firstSplit {
		r.refine(splitFlow / (r.age + splitFlow))
	}
	if r.last-least < near*r.unit {
		r.Prune(ctx, least)
	} else {
		r.price()
	}
	if r.last-least < nearer*r.unit && r.age >= firstShave {
		r.shave(ctx, least, 3*(r.Work-began))
	}
	if 5*(r.closed-r.relifted) > r.Open() {
		r.relift(ctx)
	}
	r.History = append(r.History, r.Bound)
	found := r.separate(ctx)
	r.liftRows(ctx, found)
	if r.age++; 20*len(found) < len(r.rows) {
		r.age += 2
	}
	r.rows = append(r.rows, found...)
}

// refine splits each tube that has at least some flow. Its first part takes its place, and
// all parts stay in its cliques.
func (r *Relaxation) refine(least float64) {
	flows, parts := make([]float64, len(r.tubes)), make([][]int32, len(r.tubes))
	for i, cell := range r.active {
		flows[cell/stride] += r.flow(i)
	}
	var heavy []int32
	for id, flow := range flows {
		if flow >= least {
			heavy = append(heavy, int32(id))
		}
	}
	slices.SortStableFunc(heavy, func(a, b int32) int { return cmp.Compare(flows[b], flows[a]) })
	for _, id := range heavy {
		u := r.tubes[id]
		shapes := u.legs.split(r.trains[u.train].passed)
		if len(shapes) == 0 || !r.reserve(u.train, len(shapes)-1) {
			continue
		}
		r.tubes[id].legs = shapes[0]
		r.forget(&u)
		for _, u.legs = range shapes[1:] {
			part := r.add(u)
			copy(r.lag[part*stride:], r.lag[id*stride:][:stride])
			parts[id] = append(parts[id], part)
		}
	}
	r.resize()
	var spans []span
	for i := range r.rows {
		spans = spans[:0]
		for _, s := range r.rows[i].spans {
			spans = append(spans, s)
			for _, part := range parts[s.from/stride] {
				spans = append(spans, span{part*stride + s.from%stride, part*stride + s.to%stride})
			}
		}
		r.rows[i].spans = append(r.rows[i].spans[:0], spans...)
	}
}

// reserve makes room for more tubes of a train, unless that would pass a limit.
func (r *Relaxation) reserve(j int32, more int) bool {
	t := &r.trains[j]
	if need := len(t.tubes) + more; need > t.room {
		room, entries := need+need/8, r.entries
		for _, v := range t.rivals {
			entries += 2 * (room - t.room) * r.trains[v.train].room
		}
		if entries > mostEntries || len(r.tubes) > mostTubes {
			return false
		}
		t.room, r.entries = room, entries
	}
	return true
}

// forget clears a tube's entries in the tables.
func (r *Relaxation) forget(u *tube) {
	for i := range r.trains[u.train].rivals {
		v := &r.trains[u.train].rivals[i]
		clear(v.row(u.place))
		for back, at := r.rival(v.train, u.train), int(u.place); at < len(back.table); at += back.columns {
			back.table[at].Store(0)
		}
	}
}
