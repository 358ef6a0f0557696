package eventactivity

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/pesp"
)

// record says what a model's columns stand for. The first are the slacks, in the
// order of the activities.
type record struct {
	Version int `json:"version"`
	// Times says that the times follow, in the order of the events; and Whole that they are integers.
	Times bool `json:"times,omitempty"`
	Whole bool `json:"whole,omitempty"`
	// Tree lists, if there are no times, the positions of activities that span the network.
	Tree []int32 `json:"tree,omitempty"`
}

// describe gives a formulation the way back to a timetable, and the meaning of its parts.
func (b *builder) describe(f *formulate.Formulation) {
	r := record{Version: 1, Times: b.times != nil, Whole: b.opts.Editable}
	if !r.Times {
		r.Tree = slices.DeleteFunc(slices.Clone(b.tree.Up), func(up int32) bool { return up < 0 })
	}
	f.Read = r.reader(b.net)
	f.Decode = f.Read.Decode
	f.Record = func() []byte {
		data, _ := json.Marshal(r) // of numbers alone
		return data
	}
	if f.Editable = b.opts.Editable; f.Editable {
		f.Windows = fmt.Sprintf("every time is from 0 to %d", b.net.Period-1)
		b.Model.UsePortableNames()
	}
	ofEvent := func(k milp.Key) formulate.Meaning {
		e := b.net.Problem.Events[k[0]]
		m := formulate.Meaning{Event: strconv.Itoa(e.ID)}
		if e.Type != "" {
			m.Train, m.Place, m.Direction = e.Line, strconv.Itoa(e.Stop), e.Direction
		}
		return m
	}
	ofActivity := func(k milp.Key) formulate.Meaning {
		a := b.net.Arcs[k[0]]
		m := ofEvent(milp.Key{a.From})
		if other := ofEvent(milp.Key{a.To}).Train; other != m.Train {
			m.OtherTrain = other
		}
		return m
	}
	f.Meanings = map[string]func(milp.Key) formulate.Meaning{
		"time": ofEvent, "board": ofEvent, "alight": ofEvent, "balance": ofEvent,
		SlackFamily: ofActivity, "offset": ofActivity, "duration": ofActivity, "periods": ofActivity, "round": ofActivity,
		"flow": ofActivity, "delay": ofActivity, "delayed": ofActivity,
	}
}

// Reader reads answers to a model of so many columns, through its [formulate.Formulation.Record].
func Reader(p *pesp.Problem, data []byte, columns int) (formulate.Reader, error) {
	var r record
	arcs := len(p.Activities)
	switch err := json.Unmarshal(data, &r); {
	case err == nil && r.Version > 1:
		return nil, errors.New("it comes from a later version of railmilp; decode it with that one")
	case err != nil, r.Version < 1, columns < r.columns(p), slices.ContainsFunc(r.Tree, func(arc int32) bool { return arc < 0 || int(arc) >= arcs }):
		return nil, errors.New("its record of the columns is damaged")
	}
	return r.reader(activities.New(p)), nil
}

// columns returns how many columns are read.
func (r record) columns(p *pesp.Problem) int {
	if r.Times {
		return len(p.Activities) + len(p.Events)
	}
	return len(p.Activities)
}

// reader rounds all times at the same fraction. That keeps every whole bound on
// their differences, and an optimum stays one. The fraction is one that a solver's
// values are unlikely to lie near.
func (r record) reader(n *activities.Network) formulate.Reader {
	const fraction, tolerance = 0.381966, 0.01
	return func(answer formulate.Answer) (none formulate.Decoded, _ error) {
		p := n.Problem
		if len(answer.Values) < r.columns(p) {
			return none, fmt.Errorf("there are %d values for at least %d columns", len(answer.Values), r.columns(p))
		}
		if answer.Partial && !r.Whole {
			return none, errors.New("it lacks the continuous columns, which hold the timetable; have the solver write all values")
		}
		times := make([]int32, len(n.At))
		for event, time := range r.times(n, answer.Values) {
			if !(math.Abs(time) < 1e15) || r.Whole && math.Abs(time-math.Round(time)) > tolerance {
				return none, fmt.Errorf("event %d is at %g, which is no whole time", p.Events[event].ID, time)
			}
			times[event] = n.Mod(int(math.Floor(time + fraction)))
		}
		slacks := n.Slacks(times)
		for i, slack := range slacks {
			if !answer.Partial && !(math.Abs(answer.Values[i]-float64(slack)) < 1+tolerance) {
				return none, fmt.Errorf("activity %d is given a slack of %g, but the times of its events leave it %d", p.Activities[i].ID, answer.Values[i], slack)
			}
		}
		s := n.Solution(times, activities.NewRouter(n, false).Price(slacks, make([]float64, len(slacks))))
		if err := p.Check(s).Err(); err != nil {
			return none, err
		}
		return formulate.Decoded{Solution: s}, nil
	}
}

// times reads the times, or adds up the durations along the tree.
func (r record) times(n *activities.Network, values []float64) []float64 {
	if r.Times {
		return values[len(n.Arcs):][:len(n.At)]
	}
	tree, times := n.Span(r.Tree), make([]float64, len(n.At))
	for _, event := range tree.Order {
		if up := tree.Up[event]; up >= 0 {
			takes := float64(n.Arcs[up].Lower) + values[up]
			if n.Arcs[up].From == event {
				takes = -takes
			}
			times[event] = times[tree.Parent(event)] + takes
		}
	}
	return times
}
