package pathpacking

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/corridor"
)

// handles are a train's columns for a modeller's rules: runs(j), and the first of
// its time(j,i), which follow each other.
type handles struct {
	runs, times milp.Col
}

// addHandles adds the binary runs(j) and the integers time(j,i), in seconds:
//
//	runs(j)   = Σ run(j,first,o)
//	time(j,i) = ideal time + step × Σ o × run(j,i,o)
//
// A time is the departure, and at the last station the arrival. A train that does
// not run has its ideal times.
func (m *arcs) addHandles(j int) {
	t, step := &m.g.Trains[j], float64(m.g.Problem.Grid())
	runs := m.AddCol(m.family("runs", byTrain), milp.Key{int32(j)}, milp.Binary(0))
	m.Equal(m.family("whether", byTrain), milp.Key{int32(j)}, 0, append(m.runs(t.FirstLeg), milp.Term{Col: runs, Coef: -1})...)
	m.handles = append(m.handles, handles{runs, runs + 1})
	for i := range t.Legs + 1 {
		l, ideal, latest := t.FirstLeg+min(i, t.Legs-1), m.idealTime(j, i), t.Latest
		if l == t.FirstLeg {
			latest = t.MaxShift
		}
		key := milp.Key{int32(j), int32(m.g.Legs[t.FirstLeg].Segment + i)}
		time := m.AddCol(m.family("time", byCall), key, milp.Column{Lower: ideal - step*float64(t.MaxShift), Upper: ideal + step*float64(latest), Integer: true})
		terms := []milp.Term{{Col: time, Coef: 1}}
		for o := -t.MaxShift; o <= latest; o++ {
			if o != 0 {
				terms = m.run(terms, l, o, -step*float64(o))
			}
		}
		m.Equal(m.family("when", byCall), key, ideal, terms...)
	}
}

func (m *arcs) idealTime(j, call int) float64 {
	c := m.g.Problem.Trains[j].Calls[call]
	return float64(*cmp.Or(c.Departure, c.Arrival))
}

// setHandles gives the handles their values in the timetable of some paths.
func (m *arcs) setHandles(values []float64, paths []Path) {
	for j, h := range m.handles {
		values[h.runs] = 0
		for i := range m.g.Trains[j].Legs + 1 {
			values[int(h.times)+i] = m.idealTime(j, i)
		}
	}
	for _, p := range paths {
		h := m.handles[p.Train]
		values[h.runs] = 1
		for i := range len(p.Offsets) + 1 {
			values[int(h.times)+i] += float64(m.g.Problem.Grid()) * float64(p.Offsets[min(i, len(p.Offsets)-1)])
		}
	}
}

// open makes a finished model editable.
func (m *arcs) open(f *formulate.Formulation) {
	m.UsePortableNames()
	f.Editable, f.Windows = true, m.g.DescribeWindows()
	f.Present = func(col milp.Col) (milp.Col, bool) {
		family, key := m.ColFamily(col)
		if family != m.families["time"] {
			return 0, false
		}
		return m.handles[key[0]].runs, !m.g.Trains[key[0]].Mandatory
	}
	// Rules are checked on the timetable's own times, not on the solver's values for them.
	read := f.Read
	f.Read = func(a formulate.Answer) (formulate.Decoded, error) {
		decoded, err := read(a)
		if s, ok := decoded.Solution.(*corridor.Solution); ok {
			decoded.Values = slices.Clone(a.Values)
			m.setHandles(decoded.Values, m.g.PathsOf(s))
		}
		return decoded, err
	}
}

// DescribeWindows states each train's window in words, the commonest last, for [formulate.Formulation.Windows].
func (g *Graph) DescribeWindows() string {
	var windows []Leeway
	trains := map[Leeway][]string{}
	for j, t := range g.Trains {
		w := Leeway{t.MaxShift, t.MaxStretch, t.Latest}
		if trains[w] = append(trains[w], g.Problem.Trains[j].ID); len(trains[w]) == 1 {
			windows = append(windows, w)
		}
	}
	slices.SortStableFunc(windows, func(a, b Leeway) int { return len(trains[a]) - len(trains[b]) })
	var parts []string
	for i, w := range windows {
		who, step := strings.Join(trains[w], ", "), int(g.Problem.Grid())
		switch {
		case len(windows) == 1:
			who = "every train"
		case i == len(windows)-1 && len(trains[w]) > 1:
			who = "every other train"
		}
		parts = append(parts, fmt.Sprintf("%s may shift by %d s, stretch by %d s and end %d s late", who, w.Shift*step, w.Stretch*step, w.Late*step))
	}
	return strings.Join(parts, "; ")
}
