package corridorsolve

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// away is the offset of every leg of a train that does not run. It is too far
// from any window to conflict.
const away = math.MinInt32 / 2

// timetable is a conflict-free choice of paths. It may lack mandatory trains,
// each at the graph's penalty.
type timetable struct {
	g       *pathpacking.Graph
	offsets []int32
	// earns is by train, and profit is its sum.
	earns  []float64
	profit float64

	// barred and found are the memory of bestFree.
	barred []uint64
	found  []int32
}

func newTimetable(g *pathpacking.Graph, paths ...pathpacking.Path) *timetable {
	tt := &timetable{g: g, offsets: slices.Repeat([]int32{away}, len(g.Legs)), earns: make([]float64, len(g.Trains))}
	for j := range g.Trains {
		tt.remove(j)
	}
	for _, p := range paths {
		tt.place(p.Train, p.Offsets)
	}
	return tt
}

func (tt *timetable) clone() *timetable { return newTimetable(tt.g, tt.paths()...) }

// tiny is a difference of profits that may be only rounding error.
func (tt *timetable) tiny() float64 { return 1e-11 * tt.g.Penalty }

// of returns a view of a train's offsets.
func (tt *timetable) of(j int) []int32 {
	t := &tt.g.Trains[j]
	return tt.offsets[t.FirstLeg:][:t.Legs]
}

func (tt *timetable) runs(j int) bool { return tt.offsets[tt.g.Trains[j].FirstLeg] != away }

// ideal reports whether a train earns all that it can.
func (tt *timetable) ideal(j int) bool { return tt.earns[j] >= tt.g.Trains[j].Profit }

// sound reports whether every mandatory train runs.
func (tt *timetable) sound() bool {
	for j := range tt.g.Trains {
		if tt.g.Trains[j].Mandatory && !tt.runs(j) {
			return false
		}
	}
	return true
}

func (tt *timetable) paths() []pathpacking.Path {
	var paths []pathpacking.Path
	for j := range tt.g.Trains {
		if tt.runs(j) {
			paths = append(paths, pathpacking.Path{Train: j, Offsets: slices.Clone(tt.of(j))})
		}
	}
	return paths
}

// place gives a train the offsets, which may say that it is away.
func (tt *timetable) place(j int, offsets []int32) {
	if offsets[0] == away {
		tt.remove(j)
		return
	}
	copy(tt.of(j), offsets)
	tt.setEarns(j, tt.g.Trains[j].EarnsOn(offsets))
}

func (tt *timetable) remove(j int) {
	offsets := tt.of(j)
	for i := range offsets {
		offsets[i] = away
	}
	tt.setEarns(j, tt.cancelled(j))
}

// cancelled returns what a train earns by not running.
func (tt *timetable) cancelled(j int) float64 {
	if tt.g.Trains[j].Mandatory {
		return -tt.g.Penalty
	}
	return 0
}

func (tt *timetable) setEarns(j int, earns float64) {
	tt.profit += earns - tt.earns[j]
	tt.earns[j] = earns
}

// obstacles appends the trains that conflict with the given offsets of a train.
func (tt *timetable) obstacles(dst []int, j int, offsets []int32) []int {
	for i, own := range offsets {
		for _, r := range tt.g.Legs[tt.g.Trains[j].FirstLeg+i].Rivals {
			if apart := own - tt.offsets[r.Leg]; r.Low <= apart && apart <= r.High {
				if k := tt.g.Legs[r.Leg].Train; !slices.Contains(dst, k) {
					dst = append(dst, k)
				}
			}
		}
	}
	return dst
}

// charge adds to the price of each of a train's nodes the toll of every train
// that conflicts with it.
func (tt *timetable) charge(prices []float64, j int, toll func(train int) float64) {
	t := &tt.g.Trains[j]
	width := t.Width()
	for i := range t.Legs {
		leg := prices[i*width:][:width]
		for _, r := range tt.g.Legs[t.FirstLeg+i].Rivals {
			at := int(tt.offsets[r.Leg]) + t.MaxShift
			if low, high := max(at+int(r.Low), 0), min(at+int(r.High), width-1); low <= high {
				amount := toll(tt.g.Legs[r.Leg].Train)
				for o := low; o <= high; o++ {
					leg[o] += amount
				}
			}
		}
	}
}

// improve gives a train its best path among the others as they are, and reports
// whether that earns more.
func (tt *timetable) improve(j int) bool {
	offsets := tt.bestFree(j, tt.earns[j], false)
	if offsets != nil {
		tt.place(j, offsets)
	}
	return offsets != nil
}

// insert gives each of the paths in turn to its train, if that does not run yet
// and nothing is in the way.
func (tt *timetable) insert(paths ...pathpacking.Path) {
	for _, p := range paths {
		if !tt.runs(p.Train) && len(tt.obstacles(nil, p.Train, p.Offsets)) == 0 {
			tt.place(p.Train, p.Offsets)
		}
	}
}

// absorb takes over from another timetable every part that is better there. A
// part is a set of trains whose paths in the one conflict, among all that
// differ, only with each other's paths in the other.
func (tt *timetable) absorb(other *timetable) {
	seen := make([]bool, len(tt.earns))
	for first := range seen {
		if seen[first] {
			continue
		}
		part, gain := []int{first}, 0.0
		for i := 0; i < len(part); i++ {
			j := part[i]
			seen[j], gain = true, gain+other.earns[j]-tt.earns[j]
			if tt.runs(j) {
				part = other.obstacles(part, j, tt.of(j))
			}
			if other.runs(j) {
				part = tt.obstacles(part, j, other.of(j))
			}
		}
		if gain > tt.tiny() {
			for _, j := range part {
				tt.place(j, other.of(j))
			}
		}
	}
}
