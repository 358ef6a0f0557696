package core

import (
	"context"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/spelling"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem"
)

// farHorizon lies beyond every time that a problem can state, or a chain of them reach.
const farHorizon = 1 << 40

// edits is a user's file, as it bears on a disjunctive program.
type edits struct {
	*edit.Rules
	// names has every column that the rules may name, in windows that only the problem sets.
	names *eventbased.Model
	f     *formulate.Formulation
	named eventbased.Named
	// arcs holds the rows that bound a time or the difference of two, and rest the others.
	arcs []disjunctive.Arc
	rest []lpfile.Row
	// pushed holds the names of which those others, or the objective, may want more.
	pushed map[string]bool
}

func readEdits(ctx context.Context, r *decompose.Request) (e *edits, err error) {
	program := programUntil(r.Problem, farHorizon)
	trains := len(program.Trains)
	e = &edits{pushed: map[string]bool{}, named: eventbased.Named{
		Trains: make([]bool, trains), Orders: orderedTrains(r.Added, program), Times: make([]bool, len(program.Events)),
	}}
	if e.names, err = eventbased.Names(ctx, program, e.named.Orders); err != nil {
		return nil, err
	}
	e.f = e.names.Formulation()
	if e.Rules, err = edit.Read(r.Added, e.f.Model); err != nil {
		return nil, err
	}
	for _, row := range e.Rows {
		if arcs, lowered := e.lower(row); lowered {
			e.arcs = append(e.arcs, arcs...)
		} else {
			e.rest = append(e.rest, row)
		}
	}
	for name, pushed := range e.Pushed(e.rest) {
		e.pushed[name] = e.pushed[name] || pushed
		for _, event := range e.eventsBehind(name, pushed) {
			e.named.Times[event], e.named.Trains[program.Events[event].Train] = true, true
		}
	}
	for name, col := range e.Named {
		meaning := e.f.Column(col)
		for train, id := range program.Trains {
			e.named.Trains[train] = e.named.Trains[train] || id == meaning.Train || id == meaning.OtherTrain
		}
		e.named.Costs = e.named.Costs || meaning.Family != "time" && len(e.eventsBehind(name, false)) > 0
	}
	e.named.Costs = e.named.Costs || e.pushed[edit.Own]
	return e, nil
}

// digested matches a name that was too long for a file, and so hides its trains.
var digested = regexp.MustCompile(`_[0-9a-f]{8}\)`)

// orderedTrains marks the trains that may stand in a name of an order, however it is spelt.
func orderedTrains(file *lpfile.File, program *disjunctive.Program) []bool {
	bare := func(text string) string {
		return strings.ReplaceAll(string(spelling.AppendEscaped(nil, []byte(text))), "_", "")
	}
	var labels strings.Builder
	hidden := false
	note := func(name string) {
		if family, label, _ := strings.Cut(bare(name), "("); family == "ahead" || family == "arrivesfirst" {
			labels.WriteString("," + label)
			hidden = hidden || digested.MatchString(name)
		}
	}
	rows := slices.Clip(file.Rows)
	if file.Objective != nil {
		rows = append(rows, lpfile.Row{Terms: file.Objective.Terms})
	}
	for _, row := range rows {
		for _, t := range row.Terms {
			note(t.Name)
		}
	}
	for _, c := range file.Columns {
		note(c.Name)
	}
	marks := make([]bool, len(program.Trains))
	for train, id := range program.Trains {
		marks[train] = hidden || strings.Contains(labels.String(), bare(","+id+","))
	}
	return marks
}

// timeOf returns the event of which a name is the time.
func (e *edits) timeOf(name string) (disjunctive.Event, bool) {
	col, known := e.Named[name]
	if !known || e.f.Column(col).Family != "time" {
		return 0, false
	}
	_, key := e.f.Model.ColFamily(col)
	return disjunctive.Event(key[0]), true
}

// eventsBehind returns the events on whose times a name depends. The problem's own
// objective counts only if it is pushed: otherwise the cheapest times suit it.
func (e *edits) eventsBehind(name string, pushed bool) (events []disjunctive.Event) {
	first, last := disjunctive.Origin+1, disjunctive.Event(len(e.named.Times))
	if col, known := e.Named[name]; known {
		_, key := e.f.Model.ColFamily(col)
		switch e.f.Column(col).Family {
		case "time", "late", "early", "past":
			return []disjunctive.Event{disjunctive.Event(key[0])}
		case "slow":
			key[0] = e.names.Program.Events[key[0]].Train
			fallthrough
		case "cost":
			first, last = e.names.Routes.First[key[0]], e.names.Routes.First[key[0]+1]
		default:
			return nil
		}
	} else if name != edit.Own || !pushed {
		return nil
	}
	for event := first; event < last; event++ {
		events = append(events, event)
	}
	return events
}

// lower returns the arcs of a row that bounds a time, or the difference of two.
func (e *edits) lower(row lpfile.Row) (arcs []disjunctive.Arc, lowered bool) {
	if len(row.Terms) != 1 && (len(row.Terms) != 2 || row.Terms[0].Coef != -row.Terms[1].Coef) {
		return nil, false
	}
	var from, to disjunctive.Event
	for _, t := range row.Terms {
		event, timed := e.timeOf(t.Name)
		if !timed {
			return nil, false
		}
		if t.Coef > 0 {
			to = event
		} else {
			from = event
		}
	}
	scale := math.Abs(row.Terms[0].Coef)
	return slices.Concat(e.arc(from, to, row.Lower/scale), e.arc(to, from, -row.Upper/scale)), true
}

// arc returns t[to] − t[from] ≥ gap, unless that always holds.
func (e *edits) arc(from, to disjunctive.Event, gap float64) []disjunctive.Arc {
	if gap <= -farHorizon/2 {
		return nil
	}
	p := e.names.Program
	return []disjunctive.Arc{{
		From: from, To: to, Gap: int64(math.Ceil(min(gap, farHorizon/4) - 1e-9)), When: [2]disjunctive.Choice{p.Meant(from), p.Meant(to)}, Reason: disjunctive.Connection,
	}}
}

// span is the range of a name's values.
type span struct{ least, most float64 }

// spans returns the range of each name, as far as the rules narrow it. Known, if set,
// is a value of the objective that need not be worsened.
func (e *edits) spans(known *float64) map[string]span {
	spans, rows := e.ownSpans(), e.certainRows()
	switch o := e.Objective; {
	case known == nil:
	case o == nil:
		spans[edit.Own] = span{0, *known}
	case o.Maximise:
		rows = append(rows, lpfile.Row{Terms: o.Terms, Lower: *known - o.Constant - 1e-5, Upper: math.Inf(1)})
	default:
		rows = append(rows, lpfile.Row{Terms: o.Terms, Lower: math.Inf(-1), Upper: *known - o.Constant + 1e-5})
	}
	const passes = 4
	for range passes {
		for _, row := range rows {
			narrow(spans, row.Terms, 1, row.Upper)
			narrow(spans, row.Terms, -1, -row.Lower)
		}
	}
	return spans
}

// ownSpans returns the range of each name in the problem as it is.
func (e *edits) ownSpans() map[string]span {
	spans := map[string]span{edit.Own: {0, math.Inf(1)}}
	for name, c := range e.Columns {
		spans[name] = span{c.Lower, c.Upper}
	}
	for name, col := range e.Named {
		s := span{e.f.Model.Lower[col], e.f.Model.Upper[col]}
		if s.most > farHorizon/2 {
			s.most = math.Inf(1)
		}
		spans[name] = s
	}
	return spans
}

// certainRows returns the rows that bind in every timetable.
func (e *edits) certainRows() []lpfile.Row {
	return slices.DeleteFunc(slices.Clone(e.Rows), func(row lpfile.Row) bool {
		return slices.ContainsFunc(row.Terms, func(t lpfile.Term) bool {
			event, timed := e.timeOf(t.Name)
			return timed && e.names.Program.Meant(event) != disjunctive.Always
		})
	})
}

// narrow draws from sign × Σ terms ≤ bound a bound on each of the terms.
func narrow(spans map[string]span, terms []lpfile.Term, sign, bound float64) {
	least := func(t lpfile.Term) float64 {
		return min(sign*t.Coef*spans[t.Name].least, sign*t.Coef*spans[t.Name].most)
	}
	sum, open := 0.0, 0
	for _, t := range terms {
		if math.IsInf(least(t), 0) {
			open++
		} else {
			sum += least(t)
		}
	}
	for _, t := range terms {
		others, s := sum, spans[t.Name]
		if isOpen := math.IsInf(least(t), 0); math.IsInf(bound, 0) || open > 1 || open == 1 && !isOpen {
			continue
		} else if !isOpen {
			others -= least(t)
		}
		if limit := (bound - others) / (sign * t.Coef); sign*t.Coef > 0 {
			s.most = max(s.least, min(s.most, limit))
		} else {
			s.least = min(s.most, max(s.least, limit))
		}
		spans[t.Name] = s
	}
}

// contradictory reports whether the rows cannot hold, however late the trains are.
func (e *edits) contradictory(ctx context.Context, r *decompose.Request) bool {
	m, cols, spans := new(milp.Model), map[string]milp.Col{}, e.ownSpans()
	for _, name := range slices.Sorted(maps.Keys(spans)) {
		col, named := e.Named[name]
		cols[name] = m.AddCol(0, milp.Key{}, milp.Column{Lower: spans[name].least, Upper: spans[name].most, Integer: e.Columns[name].Integer || named && e.f.Model.Integer[col]})
	}
	for _, row := range e.certainRows() {
		var terms []milp.Term
		for _, t := range row.Terms {
			terms = append(terms, milp.Term{Col: cols[t.Name], Coef: t.Coef})
		}
		m.AddRow(0, milp.Key{}, row.Lower, row.Upper, terms...)
	}
	backend, err := r.Backend()
	if err != nil {
		return false
	}
	result, err := backend.Solve(ctx, m, backends.Options{NodeLimit: 1000})
	return err == nil && result.Status == backends.Infeasible
}

// lack returns about how many seconds the rows want beyond the earliest times.
func (e *edits) lack() (seconds int64) {
	spans := e.ownSpans()
	for _, row := range e.Rows {
		value, unit := 0.0, math.Inf(1)
		for _, t := range row.Terms {
			if least := spans[t.Name].least; !math.IsInf(least, 0) {
				value += t.Coef * least
			}
			unit = min(unit, math.Abs(t.Coef))
		}
		seconds += int64(min(max(row.Lower-value, value-row.Upper, 0)/unit, problem.MaxSeconds))
	}
	return min(seconds, problem.MaxSeconds)
}
