package tubes

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/milp"
)

// model is the exact model over the open cells. The cliques give it its bound, and
// big-M orders settle what the tubes leave open.
type model struct {
	*milp.Model
	r        *Relaxation
	g        *pathpacking.Graph
	families map[string]milp.Family
	meanings map[string]func(milp.Key) formulate.Meaning
	legend
	// The columns by cell, where −1 is none, and by tube; and by train the first time, if editable.
	cells, tubes, times []milp.Col
	orders              []order
	largestM            float64
}

// order is the binary that makes the second leg's offset exceed the first's by a gap.
type order struct {
	col                milp.Col
	first, second, gap int32
}

func term(col milp.Col, coef int32) milp.Term { return milp.Term{Col: col, Coef: float64(coef)} }

// Model returns the model that [Notation] states. It holds every timetable of the graph that
// reaches the least profit given to [Relaxation.Round]. Of the options it reads Start, Editable
// and MaxNonzeros.
func (r *Relaxation) Model(ctx context.Context, opts pathpacking.ModelOptions) (*formulate.Formulation, error) {
	if r.closed > 0 {
		r.relift(ctx)
	}
	if err := formulate.CheckSize(r.estimate(), opts.MaxNonzeros, "use --method auto, a coarser step, or a smaller max_shift and max_stretch"); err != nil {
		return nil, err
	}
	m := &model{
		Model: &milp.Model{Name: "tubes", Maximise: true}, r: r, g: r.g, families: map[string]milp.Family{}, meanings: map[string]func(milp.Key) formulate.Meaning{},
		cells: slices.Repeat([]milp.Col{-1}, stride*len(r.tubes)), tubes: make([]milp.Col, len(r.tubes)),
	}
	for j := range int32(len(r.trains)) {
		m.addOffsets(j, m.addCells(j))
		if opts.Editable {
			m.addTimes(j)
		}
	}
	for l, leg := range r.g.Legs {
		met := map[int32]int32{}
		for _, v := range leg.Rivals {
			if int(v.Leg) > l {
				m.addOrder(int32(l), v, met[v.Leg])
				met[v.Leg]++
			}
		}
	}
	m.addCliques()
	return m.formulation(opts), ctx.Err()
}

func (r *Relaxation) estimate() (size milp.Size) {
	for _, u := range r.tubes {
		if u.open != 0 {
			size.Rows, size.Columns, size.Nonzeros = size.Rows+1, size.Columns+int(u.shifts), size.Nonzeros+2*(int(u.shifts)+len(u.legs))
		}
	}
	for _, leg := range r.g.Legs {
		size.Rows, size.Columns, size.Nonzeros = size.Rows+3+2*len(leg.Rivals), size.Columns+1+len(leg.Rivals), size.Nonzeros+5*len(leg.Rivals)
	}
	for _, w := range r.rows {
		for i := 0; i < len(w.spans) && w.multiplier > 0; i++ {
			size.Nonzeros += int(w.spans[i].to - w.spans[i].from)
		}
	}
	return size
}

// addCells adds the binaries of a train, and returns its open tubes.
//
//	tube(j,n) = Σ cell(j,n,s)    and    runs(j) = Σ tube(j,n)
func (m *model) addCells(j int32) (open []int32) {
	t, runs := &m.g.Trains[j], milp.Binary(0)
	if m.r.absent[j] < 0 {
		runs.Lower = 1
	}
	m.Runs = append(m.Runs, m.AddCol(m.family("runs", byTrain), milp.Key{j}, runs))
	tubes := []milp.Term{term(m.Runs[j], -1)}
	for _, id := range m.r.trains[j].tubes {
		u := &m.r.tubes[id]
		if u.open == 0 {
			continue
		}
		m.tubes[id] = m.AddCol(m.family("tube", byTube), milp.Key{j, u.place}, milp.Binary(0))
		cells := []milp.Term{term(m.tubes[id], -1)}
		for s, shift := range u.openShifts {
			m.cells[id*stride+s] = m.AddCol(m.family("cell", byCell), milp.Key{j, u.place, shift}, milp.Binary(t.Earns(int(shift), int(shift)+u.legs.stretch())))
			cells = append(cells, term(m.cells[id*stride+s], 1))
		}
		m.Equal(m.family("one_shift", byTube), milp.Key{j, u.place}, 0, cells...)
		tubes, open = append(tubes, term(m.tubes[id], 1)), append(open, id)
	}
	m.Equal(m.family("one_tube", byTrain), milp.Key{j}, 0, tubes...)
	return open
}

// addOffsets adds a train's offsets, each within what its open cells allow.
//
//	o(j,first) = Σ s cell(j,n,s)
//	Σ least(n,i) tube(j,n) ≤ o(j,i) − o(j,first) ≤ Σ most(n,i) tube(j,n)
//	o(j,i) ≥ o(j,i−1)
func (m *model) addOffsets(j int32, open []int32) {
	t, first := &m.g.Trains[j], milp.Col(m.NumCols())
	m.Offsets = append(m.Offsets, first)
	for i := range t.Legs {
		col, key := first+milp.Col(i), milp.Key{j, int32(m.g.Legs[t.FirstLeg+i].Segment)}
		window := milp.Column{Integer: true}
		if m.r.absent[j] < 0 && len(open) > 0 {
			window.Lower, window.Upper = math.Inf(1), math.Inf(-1)
		}
		least, most, shifted := []milp.Term{term(col, 1), term(first, -1)}, []milp.Term{term(col, 1), term(first, -1)}, []milp.Term{term(col, -1)}
		for _, id := range open {
			b := m.r.tubes[id].legs[i]
			least, most = append(least, term(m.tubes[id], -int32(b.least))), append(most, term(m.tubes[id], -int32(b.most)))
			for s, shift := range m.r.tubes[id].openShifts {
				window.Lower, window.Upper = min(window.Lower, float64(shift)+float64(b.least)), max(window.Upper, float64(shift)+float64(b.most))
				if i == 0 {
					shifted = append(shifted, term(m.cells[id*stride+s], shift))
				}
			}
		}
		m.AddCol(m.family("offset", byCall), key, window)
		if i == 0 {
			m.Equal(m.family("shifted", byTrain), milp.Key{j}, 0, shifted...)
			continue
		}
		m.AtLeast(m.family("least", byCall), key, 0, least...)
		m.AtMost(m.family("most", byCall), key, 0, most...)
		m.AtLeast(m.family("dwell", byCall), key, 0, term(col, 1), term(col-1, -1))
	}
}

// addTimes adds a train's times in seconds, as an editable model of [pathpacking.Graph.Arcs] has them.
//
//	time(j,i) = ideal time + step × o(j,i)
func (m *model) addTimes(j int32) {
	t, step := &m.g.Trains[j], float64(m.g.Problem.Grid())
	m.times = append(m.times, milp.Col(m.NumCols()))
	for i := range t.Legs + 1 {
		offset, ideal, key := m.Offsets[j]+milp.Col(min(i, t.Legs-1)), m.idealTime(int(j), i), milp.Key{j, int32(m.g.Legs[t.FirstLeg].Segment + i)}
		time := m.AddCol(m.family("time", byCall), key, milp.Column{Lower: ideal + step*m.Lower[offset], Upper: ideal + step*m.Upper[offset], Integer: true})
		m.Equal(m.family("when", byCall), key, ideal, term(time, 1), milp.Term{Col: offset, Coef: -step})
	}
}

func (m *model) idealTime(j, call int) float64 {
	c := m.g.Problem.Trains[j].Calls[call]
	return float64(*cmp.Or(c.Departure, c.Arrival))
}

func (m *model) offset(leg int32) milp.Col {
	j := m.g.Legs[leg].Train
	return m.Offsets[j] + milp.Col(int(leg)-m.g.Trains[j].FirstLeg)
}

// addOrder keeps two legs out of the offsets at which they conflict, if they can reach those.
// An order that their windows rule out gets no binary.
//
//	o[second] − o[first] ≥ gap − M (1 − z)    and    z[j,k] + z[k,j] ≥ runs[j] + runs[k] − 1
func (m *model) addOrder(l int32, v pathpacking.Rival, turn int32) {
	// apart returns the most by which one leg's offset can exceed another's.
	apart := func(a, b int32) int32 { return int32(m.Upper[m.offset(a)] - m.Lower[m.offset(b)]) }
	if apart(l, v.Leg) < v.Low || -apart(v.Leg, l) > v.High {
		return
	}
	either := []milp.Term{term(m.Runs[m.g.Legs[l].Train], -1), term(m.Runs[m.g.Legs[v.Leg].Train], -1)}
	for _, o := range []order{{first: l, second: v.Leg, gap: 1 - v.Low}, {first: v.Leg, second: l, gap: v.High + 1}} {
		if apart(o.second, o.first) < o.gap {
			continue
		}
		key, bigM := milp.Key{o.first, o.second, turn}, o.gap+apart(o.first, o.second)
		o.col = m.AddCol(m.family("ahead", byLegs), key, milp.Binary(0))
		m.AtLeast(m.family("follow", byLegs), key, float64(o.gap-bigM), term(m.offset(o.second), 1), term(m.offset(o.first), -1), term(o.col, -bigM))
		m.orders, m.largestM, either = append(m.orders, o), max(m.largestM, float64(bigM)), append(either, term(o.col, 1))
	}
	m.AtLeast(m.family("one_order", byLegs), milp.Key{l, v.Leg, turn}, -1, either...)
}

// addCliques adds those that have a multiplier, and open cells of two trains or more.
//
//	Σ cell(j,n,s) over the clique ≤ 1
func (m *model) addCliques() {
	var terms []milp.Term
	counts := make([]int32, len(m.r.trains))
	for _, w := range m.r.rows {
		terms = terms[:0]
		first, last := int32(-1), int32(-1)
		for _, s := range w.spans {
			for _, col := range m.cells[s.from:s.to] {
				if col < 0 {
					continue
				}
				if terms, last = append(terms, term(col, 1)), m.r.owner[s.from/stride]; first < 0 {
					first = last
				}
			}
		}
		if first != last && w.multiplier > 0 {
			m.AtMost(m.family(journey, byTube), milp.Key{first, counts[first]}, 1, terms...)
			counts[first]++
		}
	}
}
