package eventbased

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Record returns what the model's columns stand for: all that [Model.Reader] needs.
// It is a list of signed varints, in which a literal is 2 (column + 1), plus 1 if it
// is negated, and 0 and 1 are false and true:
//
//	flags (1: the solver's times are kept, 2: they are integer), the largest M
//	the numbers of events, choices, uses, stays and pairs
//	each event's earliest time less the last one's, and its window's width; its column is its number less 1
//	each choice's literal
//	each stay's number of uses, and the uses
//	each pair's two stays, and its two literals
//
// Literals, uses and stays are each given as the difference from the last of their kind.
func (m *Model) Record(times formulate.Times) []byte {
	p := m.Program
	data := make([]byte, 0, 8*(len(p.Events)+len(m.Pairs))+2*(len(p.Choices)+len(p.Uses))) // most often enough
	put := func(values ...int64) {
		for _, v := range values {
			data = binary.AppendVarint(data, v)
		}
	}
	var earliest, literal, use, a, b int64
	step := func(last *int64, value int64) { put(value - *last); *last = value }
	put(int64(one(times == formulate.SolverTimes)+2*one(m.opts.Editable)), m.largestM)
	put(int64(len(p.Events)), int64(len(p.Choices)), int64(len(p.Uses)), int64(len(m.Stays)), int64(len(m.Pairs)))
	for _, e := range p.Events {
		step(&earliest, e.Earliest)
		put(e.Latest - e.Earliest)
	}
	for _, x := range m.choices {
		step(&literal, int64(x))
	}
	for _, stay := range m.Stays {
		put(int64(len(stay.uses)))
		for _, u := range stay.uses {
			step(&use, int64(u))
		}
	}
	for _, pair := range m.Pairs {
		step(&a, int64(pair.A))
		step(&b, int64(pair.B))
		step(&literal, int64(pair.Ahead))
		step(&literal, int64(pair.Behind))
	}
	return data
}

// ReadRecord returns the reader of the model that had this record and so many columns.
// The program is the lowered problem.
func ReadRecord(p problem.Problem, program *disjunctive.Program, record []byte, columns int) (formulate.Reader, error) {
	r := &recordReader{data: record}
	var earliest, literal, use, a, b int64
	flags, largestM := r.next(0, 3), r.next(0, math.MaxInt64)
	m := &Model{Program: program, timing: program, opts: Options{Editable: flags&2 != 0}, largestM: largestM, columns: columns}
	for _, count := range []int{len(program.Events), len(program.Choices), len(program.Uses)} {
		r.next(int64(count), int64(count))
	}
	stays, pairs := r.next(0, int64(len(program.Uses))), r.next(0, int64(len(record)))
	nextLiteral := func() Literal { return Literal(r.step(&literal, 0, 2*int64(columns)+1)) }
	for e := range program.Events {
		info := &program.Events[e]
		info.Earliest = r.step(&earliest, -1<<40, 1<<40)
		info.Latest = info.Earliest + r.next(0, 1<<40)
		m.times = append(m.times, milp.Col(e-1))
	}
	for range program.Choices {
		m.choices = append(m.choices, nextLiteral())
	}
	for s := int64(0); s < stays && !r.damaged; s++ {
		m.Stays = append(m.Stays, Stay{})
		for range r.next(1, int64(len(record))) {
			if u := r.step(&use, 0, int64(len(program.Uses))-1); !r.damaged {
				m.addUse(&m.Stays[s], int32(u))
			}
		}
	}
	for i := int64(0); i < pairs && !r.damaged; i++ {
		if pair := (Pair{A: int32(r.step(&a, 0, stays-1)), B: int32(r.step(&b, 0, stays-1)), Ahead: nextLiteral(), Behind: nextLiteral()}); !r.damaged {
			pair.Resource = m.Stays[pair.A].Tracks[0].Resource
			m.Pairs = append(m.Pairs, pair)
		}
	}
	if r.damaged || len(r.data) > 0 || len(program.Events)-1 > columns || m.choices[disjunctive.Always] != True {
		return nil, errors.New("the record of its columns is damaged, or does not fit the problem")
	}
	if flags&1 != 0 {
		return m.Reader(p, formulate.SolverTimes), nil
	}
	return m.Reader(p, formulate.EarliestTimes), nil
}

// recordReader reads numbers that must lie in ranges. After one that does not, all are the least.
type recordReader struct {
	data    []byte
	damaged bool
}

func (r *recordReader) next(least, most int64) int64 { return r.step(new(int64), least, most) }

func (r *recordReader) step(last *int64, least, most int64) int64 {
	difference, n := binary.Varint(r.data)
	if *last += difference; r.damaged || n <= 0 || *last < least || *last > most {
		r.damaged = true
		return least
	}
	r.data = r.data[n:]
	return *last
}
