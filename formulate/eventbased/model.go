package eventbased

import (
	"context"
	"math"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/panics"
	"github.com/railmilp/railmilp/milp"
)

// Options choose a variant of the model.
type Options struct {
	// BigM names the strategy; "" is the default.
	BigM string
	// Strategy, if set, is used in place of the one that BigM names.
	Strategy *bigm.Strategy
	// Cutoff is the cost of a known schedule within the program's windows. Only a
	// strategy with [bigm.CutOff] windows uses it.
	Cutoff *float64
	// Start is a schedule within the windows that costs no more than Cutoff. It
	// becomes the MIP start, and an oracle reads its M off it.
	Start *disjunctive.Schedule
	// Unpriced leaves out the costs of times, for a caller that prices them itself.
	Unpriced bool
	// Editable makes the times integer and the names portable and free of times, and
	// gives columns even to the choices and costs that the windows decide.
	Editable bool
	// Named, if set, says what a user's own rows speak of.
	Named *Named
	// MaxNonzeros limits the size, as in [formulate.CheckSize].
	MaxNonzeros int
}

// Model is the event-based model of a program, open for more rows and columns:
// write them with [Model.Sum] and [Model.AddCol], and only read the fields. It is
// for one goroutine at a time.
type Model struct {
	MILP *milp.Model
	// Program is a copy of the caller's, with the windows that the strategy gives.
	Program *disjunctive.Program
	Routes  *disjunctive.Routes
	// Stays are in their initial order, and Pairs in the order of their stays.
	Stays []Stay
	Pairs []Pair
	// On lists the stays that may use each resource, in their initial order.
	On [][]int32

	opts        Options
	strategy    bigm.Strategy
	span, worst int64              // as in bigm.Row
	first       int64              // the earliest time, from which the span is measured
	needed      map[category]int64 // nil without an oracle
	largestM    int64
	times       []milp.Col // by event
	choices     []Literal
	takes       map[disjunctive.Choice]milp.Col // of the trains that are complete
	prices      []price
	places      []string    // by resource, if names are stable
	columns     int         // how many an answer needs
	namesOnly   bool        // for Names
	late        []Deviation // by event
	early       []Deviation
	bills       []bill  // by train
	firstPair   []int32 // by stay
	start       []float64
	sum         Sum
	// joint is for indicators that depend on two literals. Names has those of their rows.
	joint struct {
		families
		names map[int32]string
	}

	relaxation *Relaxation // nil for the whole model
	// timing is the program from which a schedule gets its times: Program, but for a
	// relaxation, which moves costs about.
	timing *disjunctive.Program
}

// families names some columns, and the rows that define them.
type families struct{ cols, rows milp.Family }

// Build makes the model of a program, which it does not change.
func Build(ctx context.Context, program *disjunctive.Program, opts Options) (*Model, error) {
	m, err := newModel(program, opts)
	if err != nil {
		return nil, err
	}
	return m.build(ctx)
}

// newModel returns a model with the strategy's windows, and nothing else yet.
func newModel(program *disjunctive.Program, opts Options) (*Model, error) {
	strategy, err := bigm.Named(opts.BigM)
	if opts.Strategy != nil {
		strategy = *opts.Strategy
	} else if err != nil {
		return nil, err
	}
	m := &Model{Program: program.Clone(), opts: opts, strategy: strategy}
	m.narrow()
	m.timing = m.Program
	return m, nil
}

// manyPairs is the number of pairs from which a second goroutine pays.
const manyPairs = 10_000

// build adds the columns and rows to a model that has only its windows, and returns it.
func (m *Model) build(ctx context.Context) (*Model, error) {
	m.MILP, m.Routes = &milp.Model{Name: "event_based"}, m.Program.Routes()
	if m.findStays(); m.stable() {
		m.findSites()
		m.MILP.UsePortableNames()
	}
	if err := m.findPairs(ctx); err != nil {
		return nil, err
	}
	m.measure()
	m.addTimes()
	m.addChoices()
	m.addDecisions()
	m.addRunningTimes()
	m.addOtherArcs()
	m.addChoiceCosts()
	if !m.opts.Unpriced {
		m.addTimeCosts()
	}
	if err := m.addPairs(ctx); err != nil {
		return nil, err
	}
	var loops cycles
	jobs := []func(){func() { m.addOrders(); m.addArrivalLinks() }, func() { loops = m.findCycles() }}
	panics.Each(min(len(jobs), 1+len(m.Pairs)/manyPairs), len(jobs), func(_, i int) { jobs[i]() })
	m.addRanks(loops)
	m.columns = m.MILP.NumCols()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return m, nil
}

// narrow tightens the windows as far as the strategy asks. A program that this
// proves infeasible keeps its windows, and its model is infeasible too.
func (m *Model) narrow() {
	switch {
	case m.strategy.Windows == bigm.CutOff && m.opts.Cutoff != nil:
		m.Program.Tighten(*m.opts.Cutoff)
	case m.sharp():
		m.Program.Tighten(math.Inf(1))
	}
}

// sharp reports whether what the windows decide is left out of the model.
func (m *Model) sharp() bool { return m.strategy.Windows != bigm.Given }

// Formulation returns the model with its start and the way back to a timetable.
// Call it after the last column has been added.
func (m *Model) Formulation() *formulate.Formulation {
	f := &formulate.Formulation{Model: m.MILP, Exact: !m.strategy.Oracle, LargestM: float64(m.largestM), Decode: m.decode, Sketch: m.sketch}
	f.Meanings, f.Conflicts, f.Present = m.meanings(), []string{"clear", "headway_in", "headway_out", "arrival_gap"}, m.presence
	if m.strategy.Oracle {
		f.Restriction = "the oracle's M admits only timetables close to the reference"
	}
	if m.opts.Start != nil {
		f.Start = m.start
	}
	return f
}

// AddCol appends a column, with its value in the MIP start if there is one.
func (m *Model) AddCol(f milp.Family, key milp.Key, c milp.Column, start func(*disjunctive.Schedule) float64) milp.Col {
	if m.opts.Start != nil {
		m.start = append(m.start, start(m.opts.Start))
	}
	return m.MILP.AddCol(f, key, c)
}

// Editable reports whether the names of columns must not depend on times.
func (m *Model) Editable() bool { return m.opts.Editable }

// Start returns the schedule of the MIP start, or nil.
func (m *Model) Start() *disjunctive.Schedule { return m.opts.Start }

// Time returns the column of an event other than the origin. While the event is
// absent, the column is free within the event's window.
func (m *Model) Time(e disjunctive.Event) milp.Col { return m.times[e] }

// Choice returns the literal that says whether a choice is picked.
func (m *Model) Choice(c disjunctive.Choice) Literal { return m.choices[c] }

// Present returns the literal that says whether an event is present.
func (m *Model) Present(e disjunctive.Event) Literal { return m.choices[m.Program.Events[e].When] }

// Earliest returns the start of an event's window.
func (m *Model) Earliest(e disjunctive.Event) int64 { return m.Program.Events[e].Earliest }

// Latest returns the end of an event's window.
func (m *Model) Latest(e disjunctive.Event) int64 { return m.Program.Events[e].Latest }

// timeIn returns an event's time in a schedule, or its earliest if it is absent.
func (m *Model) timeIn(s *disjunctive.Schedule, e disjunctive.Event) int64 {
	if s.Picked[m.Program.Events[e].When] {
		return s.Times[e]
	}
	return m.Earliest(e)
}

func one(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}
