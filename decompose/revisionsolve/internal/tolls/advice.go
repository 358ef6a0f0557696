package tolls

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/curve"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Advice is what the mix of a round suggests to a search. It is never changed.
type Advice struct {
	Tolls *route.Tolls

	index *visits.Index
	// likeliest has the path of each train with the largest share, the surest first.
	likeliest []*route.Path
	// sequences has the columns of each neck, sections its section, and gates the gate of each train.
	sequences [][]column
	sections  []int32
	gates     []route.Gate
}

// Advise returns the advice of the latest round.
func (r *Relaxation) Advise() *Advice {
	a := &Advice{Tolls: r.tolls, index: r.Index, gates: make([]route.Gate, len(r.trains))}
	for _, n := range r.necks {
		var columns []column
		for _, c := range n.columns {
			columns = append(columns, column{paths: c.paths, share: c.share})
		}
		for _, c := range n.calls {
			a.gates[c.user] = c.gate
		}
		a.sequences, a.sections = append(a.sequences, columns), append(a.sections, n.section)
	}
	best := make([]column, len(r.trains))
	for u := range int32(len(r.trains)) {
		best[u] = column{paths: []*route.Path{route.Cancelled(r.Index, u)}, share: -1}
		for _, c := range r.trains[u].columns {
			if c.share > best[u].share && c.paths != nil {
				best[u] = column{paths: c.paths, share: c.share}
			} else if c.share > best[u].share && c.claims == nil && r.Users[u].Cancellable {
				best[u] = column{paths: []*route.Path{route.Cancelled(r.Index, u)}, share: c.share}
			}
		}
	}
	slices.SortStableFunc(best, func(a, b column) int { return cmp.Compare(b.share, a.share) })
	for _, c := range best {
		a.likeliest = append(a.likeliest, c.paths[0])
	}
	return a
}

// Wishes returns a wish for each train, and draws a sequence for each neck by its share.
// The trains that pass a neck are urgent, and come first in order of time.
func (a *Advice) Wishes(random *rand.Rand) []route.Wish {
	served := map[int32]*route.Path{}
	for _, columns := range a.sequences {
		i := 0
		for left := random.Float64() - columns[0].share; left > 0 && i+1 < len(columns); left -= columns[i].share {
			i++
		}
		for _, p := range columns[i].paths {
			served[p.User] = p
		}
	}
	wishes, passes := make([]route.Wish, len(a.likeliest)), make([]int64, len(a.likeliest))
	for i, p := range a.likeliest {
		w, first := &wishes[i], a.index.Users[p.User].FirstVisit
		if w.Path = p; served[p.User] != nil {
			gate := a.gates[p.User]
			w.Path, w.Gate = served[p.User], &gate
			gate.Span = route.Span{From: w.Times[a.index.Stretches[gate.Stretch].FirstVisit-first], To: curve.Never}
		}
		passes[p.User] = math.MaxInt64
		for k := range w.Options {
			if !w.Urgent && slices.Contains(a.sections, a.index.Visits[int(first)+k].Section) {
				w.Urgent, passes[p.User] = true, w.Times[k]
			}
		}
	}
	slices.SortStableFunc(wishes, func(v, w route.Wish) int { return cmp.Compare(passes[v.User], passes[w.User]) })
	return wishes
}
