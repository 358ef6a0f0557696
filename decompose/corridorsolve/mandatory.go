package corridorsolve

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

// fitMandatory looks for a timetable with every mandatory train, by annealing
// and then by a search over their orders. It returns the best that it has.
func fitMandatory(ctx context.Context, start *timetable, seed uint64) *timetable {
	a := newAnnealer(start, seed)
	for range 20 + len(start.earns)/4 {
		if a.run(movesPerStep, hot); a.best.sound() || ctx.Err() != nil {
			return a.best
		}
	}
	o := newOrdering(start.g, mandatory(start.g.Problem))
	if o.search(ctx) != fits {
		return a.best
	}
	o.complete(nil)
	return o.timetable
}

func mandatory(p *corridor.Problem) []int {
	var trains []int
	for j, t := range p.Trains {
		if t.Mandatory {
			trains = append(trains, j)
		}
	}
	return trains
}

// missing names the mandatory trains that do not run.
func (tt *timetable) missing() string {
	return names(tt.g.Problem, slices.DeleteFunc(mandatory(tt.g.Problem), tt.runs))
}

func names(p *corridor.Problem, trains []int) string {
	ids := make([]string, len(trains))
	for i, j := range trains {
		ids[i] = p.Trains[j].ID
	}
	return strings.Join(ids, ", ")
}

func cannotRun(p *corridor.Problem, trains []int) string {
	return fmt.Sprintf("The mandatory trains %s cannot all run; let one be cancelled, or raise a max_shift or max_stretch.", names(p, trains))
}

// noRoom returns the reason that a problem has no timetable, for one that is
// proven to have none: it names all of the mandatory trains.
func noRoom(p *corridor.Problem) string { return cannotRun(p, mandatory(p)) }

// refute looks for mandatory trains that cannot all run, in ever wider circles
// round those that a timetable lacks. It returns why, or nil if it has no proof.
func refute(ctx context.Context, tt *timetable) []string {
	p, near := tt.g.Problem, tt.g.Neighbours()
	// Without a period, a train that may be shifted at will can always run.
	bound := slices.DeleteFunc(mandatory(p), func(j int) bool { return p.Period == 0 && p.Trains[j].MaxShift == nil })
	const tries = 3
	lacking := slices.DeleteFunc(slices.Clone(bound), tt.runs)
	for _, j := range lacking[:min(len(lacking), tries)] {
		circle := nearest(j, near, bound)
		for size := 2; size < 2*len(circle); size *= 2 {
			if trains := circle[:min(size, len(circle))]; overfull(ctx, p, trains) {
				return []string{cannotRun(p, shrink(ctx, p, trains))}
			}
		}
	}
	return nil
}

// nearest returns those of the trains that a chain of them links to train j, in
// the order of the chain's length.
func nearest(j int, near [][]int, trains []int) []int {
	open := make([]bool, len(near))
	for _, k := range trains {
		open[k] = k != j
	}
	circle := []int{j}
	for i := 0; i < len(circle); i++ {
		for _, k := range near[circle[i]] {
			if open[k] {
				open[k], circle = false, append(circle, k)
			}
		}
	}
	return circle
}

// shrink drops trains from a set that cannot all run, for as long as that stays
// proven.
func shrink(ctx context.Context, p *corridor.Problem, trains []int) []int {
	trains = slices.Clone(trains)
	for chunk := max(len(trains)/4, 1); chunk > 0; chunk /= 2 {
		for end := len(trains); end >= chunk && ctx.Err() == nil; end -= chunk {
			if rest := slices.Delete(slices.Clone(trains), end-chunk, end); overfull(ctx, p, rest) {
				trains = rest
			}
		}
	}
	slices.Sort(trains)
	return trains
}

// overfull reports whether it is proven, with limited work, that the trains
// cannot all run. A search over orders settles most sets; where there are simply
// too many trains for the room, a bound on their number is quicker.
func overfull(ctx context.Context, p *corridor.Problem, trains []int) bool {
	part := &corridor.Problem{Step: p.Step, Period: p.Period, Stations: p.Stations}
	for _, j := range slices.Sorted(slices.Values(trains)) {
		t := p.Trains[j]
		t.Profit, t.ShiftPenalty, t.StretchPenalty = 1, 0, 0
		part.Trains = append(part.Trains, t)
	}
	g, err := pathpacking.NewGraph(part, pathpacking.Limits{})
	if err != nil {
		return false
	}
	if answer := newOrdering(g, mandatory(part)).search(ctx); answer != undecided {
		return answer == clashes
	}
	for j := range g.Trains {
		g.Trains[j].Absent = 0
	}
	r, proof := newRelaxation(g, validinequalities.Cliques(validinequalities.Builtin())), float64(len(trains))-1e-3
	for r.rounds < 60 && r.work < 1e9 && r.bound >= proof && ctx.Err() == nil {
		r.round(ctx)
	}
	return r.bound < proof
}
