package tubes

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/corridor"
)

// legend holds, by train, the column runs and the first of its offsets, which follow each other.
type legend struct {
	Runs    []milp.Col `json:"runs"`
	Offsets []milp.Col `json:"offsets"`
}

// recordFile is a legend as an exported model keeps it, in JSON.
type recordFile struct {
	Version int `json:"version"`
	legend
}

// NewReader returns the reader of answers to a model of a valid problem, given the
// model's [formulate.Formulation.Record] and its number of columns.
func NewReader(p *corridor.Problem, record []byte, columns int) (formulate.Reader, error) {
	var file recordFile
	damage := json.Unmarshal(record, &file)
	if file.Version > 1 {
		return nil, fmt.Errorf("its record has version %d; decode with the railmilp that exported it", file.Version)
	}
	g, err := pathpacking.NewGraph(p, pathpacking.Limits{Leeway: make([]pathpacking.Leeway, len(p.Trains))})
	if err != nil {
		return nil, err
	}
	sound := damage == nil && file.Version == 1 && len(file.Runs) == len(g.Trains) && len(file.Offsets) == len(g.Trains)
	for j := 0; sound && j < len(g.Trains); j++ {
		sound = min(file.Runs[j], file.Offsets[j]) >= 0 && int(file.Runs[j]) < columns && int(file.Offsets[j])+g.Trains[j].Legs <= columns
	}
	if !sound {
		return nil, errors.New("the record of its columns is damaged; give the very file that railmilp export wrote")
	}
	return func(a formulate.Answer) (formulate.Decoded, error) {
		if len(a.Values) < columns {
			return formulate.Decoded{}, fmt.Errorf("%d values for %d columns", len(a.Values), columns)
		}
		return file.read(g, a)
	}, nil
}

// read returns the checked timetable of an answer.
func (l legend) read(g *pathpacking.Graph, a formulate.Answer) (decoded formulate.Decoded, err error) {
	var paths []pathpacking.Path
	for j, t := range g.Trains {
		values := append([]float64{a.Values[l.Runs[j]]}, a.Values[l.Offsets[j]:][:t.Legs]...)
		if i := slices.IndexFunc(values, func(v float64) bool { return !(math.Abs(v-math.Round(v)) <= 1e-3 && math.Abs(v) < far) }); i >= 0 {
			return decoded, fmt.Errorf("a column of train %s has the value %g, which is no whole number of steps, as in a solution of the LP relaxation", g.Problem.Trains[j].ID, values[i])
		}
		if p := (pathpacking.Path{Train: j}); values[0] > 0.5 {
			for _, v := range values[1:] {
				p.Offsets = append(p.Offsets, int32(math.Round(v)))
			}
			paths = append(paths, p)
		}
	}
	s := g.Solution(paths)
	if verdict := g.Problem.Check(s); !verdict.OK() {
		return decoded, verdict.Err()
	}
	if decoded.Solution = s; a.Times == formulate.EarliestTimes {
		decoded.Notes = []string{"the times are the solver's, not the earliest: a corridor's model chooses each departure"}
	}
	return decoded, nil
}

func (m *model) formulation(opts pathpacking.ModelOptions) *formulate.Formulation {
	f := &formulate.Formulation{
		Model: m.Model, Exact: m.g.Complete(), LargestM: m.largestM, Meanings: m.meanings, Conflicts: []string{"follow", "one_order"}, Sketch: m.sketch,
		Record: func() []byte {
			data, _ := json.Marshal(recordFile{1, m.legend}) // numbers always encode
			return data
		},
		Read: func(a formulate.Answer) (formulate.Decoded, error) {
			if len(a.Values) != m.NumCols() {
				return formulate.Decoded{}, fmt.Errorf("%d values for %d columns", len(a.Values), m.NumCols())
			}
			decoded, err := m.read(m.g, a)
			if opts.Editable && err == nil { // rules are checked on the timetable's own times
				decoded.Values = slices.Clone(a.Values)
				m.setTimes(decoded.Values)
			}
			return decoded, err
		},
	}
	if f.Decode = f.Read.Decode; !f.Exact {
		f.Restriction = "it limits how far a train may move"
	}
	if opts.Editable {
		m.UsePortableNames()
		f.Editable, f.Windows = true, m.g.DescribeWindows()
		f.Present = func(col milp.Col) (milp.Col, bool) {
			family, key := m.ColFamily(col)
			if family != m.families["time"] {
				return 0, false
			}
			return m.Runs[key[0]], !m.g.Trains[key[0]].Mandatory
		}
	}
	if opts.Start != nil {
		paths := m.g.PathsOf(opts.Start) // an editable model must not cancel what it cannot hold
		if start := m.encode(paths); m.Verify(start, 1e-9) == nil && (!opts.Editable || len(paths) == len(opts.Start.Trains)) {
			f.Start = start
		}
	}
	return f
}

// setTimes works out the times from the offsets.
func (m *model) setTimes(values []float64) {
	for j, first := range m.times {
		legs := m.g.Trains[j].Legs
		for i := range legs + 1 {
			values[int(first)+i] = m.idealTime(j, i) + float64(m.g.Problem.Grid())*math.Round(values[int(m.Offsets[j])+min(i, legs-1)])
		}
	}
}

func (m *model) encode(paths []pathpacking.Path) []float64 {
	values := make([]float64, m.NumCols())
	for _, p := range paths {
		values[m.Runs[p.Train]] = 1
		for i, offset := range p.Offsets {
			values[int(m.Offsets[p.Train])+i] = float64(offset)
		}
		if cell := m.r.cellOf(p); cell >= 0 {
			values[m.cells[cell]], values[m.tubes[cell/stride]] = 1, 1
		}
	}
	for _, o := range m.orders {
		if values[m.offset(o.second)]-values[m.offset(o.first)] >= float64(o.gap) {
			values[o.col] = 1
		}
	}
	m.setTimes(values)
	return values
}

// cellOf returns an open cell that holds a path, or −1.
func (r *Relaxation) cellOf(p pathpacking.Path) int32 {
	for _, id := range r.trains[p.Train].tubes {
		for s, shift := range r.tubes[id].openShifts {
			if shift == p.Offsets[0] && r.tubes[id].legs.holds(p.Offsets) {
				return id*stride + s
			}
		}
	}
	return -1
}

// sketch is [formulate.Formulation.Sketch]. It draws each cell as the path that waits last.
func (m *model) sketch(values []float64) formulate.Sketch {
	const layers = 8
	paths, weights := make([][]pathpacking.Path, layers), make([]map[string]float64, layers)
	for j := range m.r.trains {
		cells := slices.DeleteFunc(m.r.openCells(j), func(cell int32) bool { return values[m.cells[cell]] < 1e-6 })
		slices.SortStableFunc(cells, func(a, b int32) int { return cmp.Compare(values[m.cells[b]], values[m.cells[a]]) })
		for k, cell := range cells[:min(len(cells), layers)] {
			if paths[k] = append(paths[k], pathpacking.Path{Train: j, Offsets: m.r.edges(cell)[0]}); weights[k] == nil {
				weights[k] = map[string]float64{}
			}
			weights[k][m.g.Problem.Trains[j].ID] = values[m.cells[cell]]
		}
	}
	var sketch formulate.Sketch
	for k := 0; k < layers && (k == 0 || paths[k] != nil); k++ {
		sketch.Layers = append(sketch.Layers, formulate.Layer{Solution: m.g.Solution(paths[k]), Weights: weights[k]})
	}
	return sketch
}
