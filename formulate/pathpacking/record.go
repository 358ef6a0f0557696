package pathpacking

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/corridor"
)

// legend holds, for each binary that stands for departures, its column, its train,
// the place among the train's calls of the first departure, and the offsets of that
// and of those that follow. A run has one offset, and a path all.
type legend [][]int32

func (l *legend) add(col milp.Col, train, call int, offsets ...int32) {
	*l = append(*l, slices.Concat([]int32{int32(col), int32(train), int32(call)}, offsets))
}

// recordFile is a legend as an exported model keeps it, in JSON.
type recordFile struct {
	Version    int    `json:"version"`
	Departures legend `json:"departures"`
}

func (l legend) record() []byte {
	data, _ := json.Marshal(recordFile{1, l}) // numbers always encode
	return data
}

// NewReader returns the reader of answers to a model of a valid problem, given the
// model's [formulate.Formulation.Record] and its number of columns.
func NewReader(p *corridor.Problem, record []byte, columns int) (formulate.Reader, error) {
	var file recordFile
	err := json.Unmarshal(record, &file)
	if file.Version > 1 {
		return nil, fmt.Errorf("its record has version %d; decode with the railmilp that exported it", file.Version)
	}
	g := &Graph{Problem: p}
	g.addLegs()
	if err != nil || file.Version != 1 || slices.ContainsFunc(file.Departures, func(e []int32) bool {
		return len(e) < 4 || slices.Min(e[:3]) < 0 || int(e[0]) >= columns || int(e[1]) >= len(g.Trains) || int(e[2]) > g.Trains[e[1]].Legs-len(e[3:])
	}) {
		return nil, errors.New("the record of its columns is damaged; give the very file that railmilp export wrote")
	}
	return func(a formulate.Answer) (formulate.Decoded, error) {
		if len(a.Values) < columns {
			return formulate.Decoded{}, fmt.Errorf("%d values for %d columns", len(a.Values), columns)
		}
		for _, e := range file.Departures {
			if v := a.Values[e[0]]; !(min(math.Abs(v), math.Abs(v-1)) <= 1e-3) {
				return formulate.Decoded{}, fmt.Errorf("a departure of train %s from %s has the value %g, not 0 or 1, as in a solution of the LP relaxation",
					p.Trains[e[1]].ID, p.Trains[e[1]].Calls[e[2]].Station, v)
			}
		}
		return file.Departures.read(g, a)
	}, nil
}

// read returns the checked timetable of the binaries that are nearer to 1 than to 0.
func (l legend) read(g *Graph, a formulate.Answer) (decoded formulate.Decoded, err error) {
	offsets, departures := make([]int32, len(g.Legs)), make([]int, len(g.Legs))
	for _, e := range l {
		for i := 0; a.Values[e[0]] > 0.5 && i < len(e)-3; i++ {
			leg := g.Trains[e[1]].FirstLeg + int(e[2]) + i
			offsets[leg], departures[leg] = e[3+i], departures[leg]+1
		}
	}
	var paths []Path
	for j, t := range g.Trains {
		counts := departures[t.FirstLeg:][:t.Legs]
		if slices.Max(counts) == 0 {
			continue
		}
		if i := slices.IndexFunc(counts, func(n int) bool { return n != 1 }); i >= 0 {
			return decoded, fmt.Errorf("train %s does not leave %s exactly once", g.Problem.Trains[j].ID, g.Problem.Trains[j].Calls[i].Station)
		}
		paths = append(paths, Path{j, offsets[t.FirstLeg:][:t.Legs]})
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
