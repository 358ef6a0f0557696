package replan

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

// levelModel is the event-based model with columns for the other levels.
type levelModel struct {
	*export
	*Task
	m     *eventbased.Model
	marks []disjunctive.Cost
	// sums has the columns that add up to each level that the model counts.
	sums map[Level][]milp.Col
}

// build keeps every timetable within the bounds, and not just the cheapest: it has no
// cutoff but a bound on the total, and only universal cuts.
func (e *export) build(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	if r.MaxDeviation != nil {
		return nil, errors.New("--max-deviation cannot be combined with " + needsRows + "; use --at-most max-delay=N")
	}
	if r.Editable || r.Cutoff != nil {
		return nil, errors.New("--editable, --add and --cutoff cannot be combined with " + needsRows + "; use --at-most total=N, or state the objective with --add")
	}
	program, opts := e.derived.lower(), eventbased.Options{Strategy: &r.BigM, MaxNonzeros: r.MaxNonzeros}
	if e.bounded(Total) {
		opts.Cutoff = new(e.bounds[Total])
	}
	if r.WantStart {
		opts.Start = e.start(ctx, r, program)
	}
	m, err := eventbased.Build(ctx, program, opts)
	if err != nil {
		return nil, err
	}
	cuts := slices.DeleteFunc(slices.Clone(r.Cuts), func(f validinequalities.Family) bool { return f.Rows == nil || !f.Universal })
	r.Cuts = slices.DeleteFunc(slices.Clone(r.Cuts), func(f validinequalities.Family) bool { return !f.Universal })
	var separate func([]float64) int
	if r.Separated && len(cuts) > 0 {
		separate = validinequalities.Separator(m, cuts)
	} else if err := validinequalities.Add(m, cuts); err != nil {
		return nil, err
	}
	l := &levelModel{export: e, Task: e.task, m: m, marks: e.derived.marks(program), sums: map[Level][]milp.Col{}}
	if e.level == MaxDelay {
		l.addMaxDelay()
	}
	if e.counts(LateTrains) {
		l.addLateTrains()
	}
	if e.counts(Changes) {
		l.addChanges()
	}
	l.setLevels()
	f := m.Formulation()
	ofTrain := func(key milp.Key) formulate.Meaning { return formulate.Meaning{Train: program.Trains[key[0]]} }
	f.Meanings["late_train"], f.Meanings["changed_train"] = ofTrain, ofTrain
	decode := f.Decode
	f.Separate, f.Decode = separate, func(values []float64) (problem.Solution, error) { return l.decode(decode, values) }
	// A record would not keep the delays, so an answer is read by building the model again.
	f.Record, f.Read = nil, func(a formulate.Answer) (formulate.Decoded, error) {
		if a.Times == formulate.SolverTimes {
			return formulate.Decoded{}, errors.New("--times solver cannot be combined with " + needsRows)
		}
		s, err := f.Decode(a.Values)
		return formulate.Decoded{Solution: s}, err
	}
	return f, nil
}

// start returns a schedule within the bounds, if one is known or found quickly.
func (e *export) start(ctx context.Context, r *decompose.Request, program *disjunctive.Program) *disjunctive.Schedule {
	if e.known == nil || r.Known != nil {
		if quick := r.Incumbent(ctx); quick != nil {
			e.known, _ = e.admit(quick)
		}
	}
	if e.known == nil {
		return nil
	}
	if s := program.ScheduleOf(e.derived.in(e.known.Solution)); program.Fits(s) {
		return s
	}
	return nil
}

func (l *levelModel) trainLabel(dst []byte, key milp.Key) []byte {
	return append(dst, l.m.Program.Trains[key[0]]...)
}

func (l *levelModel) floor(train int) int64 {
	if l.derived.floors == nil {
		return 0
	}
	return l.derived.floors[train]
}

// addMaxDelay adds one column z.
//
//	z ≥ t − threshold − M (1 − x)
func (l *levelModel) addMaxDelay() {
	m, floor := l.m, slices.Max(append([]int64{0}, l.derived.floors...))
	z := m.AddCol(m.MILP.NewFamily("max_delay", nil), milp.Key{}, milp.Column{Lower: float64(floor), Upper: math.Inf(1), Integer: true},
		func(*disjunctive.Schedule) float64 { return l.known.worst })
	l.sums[MaxDelay] = []milp.Col{z}
	rows := m.MILP.NewFamily("delay_within", m.EventLabel)
	for _, mark := range l.marks {
		if most := m.Latest(mark.To) - mark.Threshold - floor; most > 0 && m.Choice(mark.When) != eventbased.False {
			m.Sum().Col(1, z).Time(-1, mark.To).Lit(float64(most), m.Choice(mark.When).Not()).AtLeast(rows, milp.Key{int32(mark.To)}, -float64(mark.Threshold))
		}
	}
}

// addLateTrains adds a binary y for each train.
//
//	t ≤ threshold + late_after + M (y + 1 − x)
func (l *levelModel) addLateTrains() {
	m := l.m
	late := l.addBinaries(LateTrains, "late_train", func(train int) bool { return l.floor(train) > l.lateAfter },
		func(train int) bool { return l.known.late[train] })
	rows := m.MILP.NewFamily("on_time", m.EventLabel)
	for _, mark := range l.marks {
		due := mark.Threshold + l.lateAfter
		if most := float64(m.Latest(mark.To) - due); most > 0 && m.Choice(mark.When) != eventbased.False {
			m.Sum().Time(1, mark.To).Col(-most, late[m.Program.Events[mark.To].Train]).Lit(-most, m.Choice(mark.When).Not()).
				AtMost(rows, milp.Key{int32(mark.To)}, float64(due))
		}
	}
}

// addChanges adds a binary y for each train.
//
//	y ≥ 1 − x for each track that the plan gives it,  y ≥ x[runs] if the plan cancels it
func (l *levelModel) addChanges() {
	m, p := l.m, l.m.Program
	want := p.ScheduleOf(l.derived.in(l.old))
	// A train whose planned tracks the problem forbids comes back on others.
	possible, _ := timetable.Journeys(l.problem, l.derived.out(p.Solution(want)))
	changed := l.addBinaries(Changes, "changed_train", func(train int) bool {
		return l.plan[train].Known() && possible != nil && !possible[train].SameTracks(&l.plan[train])
	}, func(train int) bool { return l.known.changed[train] })
	tracks := slices.Repeat([]bool{l.derived.Kind() == problem.Dispatch}, len(p.Choices))
	for _, use := range p.Uses {
		tracks[use.When] = true
	}
	rows := m.MILP.NewFamily("as_planned", m.ChoiceLabel)
	keep := func(train int32, c disjunctive.Choice, x eventbased.Literal) {
		if x != eventbased.True {
			m.Sum().Col(1, changed[train]).Lit(1, x).AtLeast(rows, milp.Key{int32(c)}, 1)
		}
	}
	for c, info := range p.Choices {
		if tracks[c] && want.Picked[c] && info.Train >= 0 && len(l.legs(int(info.Train))) > 0 {
			keep(info.Train, disjunctive.Choice(c), m.Choice(disjunctive.Choice(c)))
		}
	}
	for train, runs := range p.Runs {
		if l.plan[train].Cancelled {
			keep(int32(train), runs, m.Choice(runs).Not())
		}
	}
}

func (l *levelModel) addBinaries(level Level, name string, sure, atStart func(train int) bool) []milp.Col {
	family := l.m.MILP.NewFamily(name, l.trainLabel)
	one := map[bool]float64{true: 1}
	for train := range l.trains {
		column := milp.Column{Lower: one[sure(train)], Upper: 1, Integer: true}
		l.sums[level] = append(l.sums[level], l.m.AddCol(family, milp.Key{int32(train)}, column,
			func(*disjunctive.Schedule) float64 { return one[atStart(train)] }))
	}
	return l.sums[level]
}

// setLevels adds a row for each bound but that on delay, which is in the windows, and
// makes the chosen level the objective.
func (l *levelModel) setLevels() {
	m := l.m.MILP
	for _, col := range l.sums[Changes] {
		m.Cost[col] = float64(l.changeCost)
	}
	if l.bounded(Total) {
		sum := l.m.Sum()
		for col, cost := range m.Cost {
			if cost != 0 {
				sum.Col(cost, milp.Col(col))
			}
		}
		sum.AtMost(m.NewFamily("total_at_most", nil), milp.Key{}, l.bounds[Total]-m.Offset)
	}
	for _, row := range [...]struct {
		level Level
		name  string
	}{{LateTrains, "late_trains_at_most"}, {Changes, "changes_at_most"}} {
		if l.bounded(row.level) {
			sum := l.m.Sum()
			for _, col := range l.sums[row.level] {
				sum.Col(1, col)
			}
			sum.AtMost(m.NewFamily(row.name, nil), milp.Key{}, l.bounds[row.level])
		}
	}
	if l.level != Total {
		clear(m.Cost)
		m.Offset = 0
		for _, col := range l.sums[l.level] {
			m.Cost[col] = 1
		}
	}
}

// decode works out the cheapest times that have no more delay than the values say.
func (l *levelModel) decode(cheapest func([]float64) (problem.Solution, error), values []float64) (problem.Solution, error) {
	p := l.m.Program
	defer func(arcs []disjunctive.Arc) { p.Arcs = arcs }(p.Arcs)
	p.Arcs = slices.Clip(p.Arcs)
	for _, mark := range l.marks {
		if len(values) < l.m.MILP.NumCols() {
			break
		}
		most := float64(unlimited)
		if z := l.sums[MaxDelay]; z != nil {
			most = min(most, math.Round(values[z[0]]))
		}
		if late := l.sums[LateTrains]; late != nil && values[late[p.Events[mark.To].Train]] < 0.5 {
			most = min(most, float64(l.lateAfter))
		}
		p.Arcs = append(p.Arcs, disjunctive.Arc{From: mark.To, Gap: -mark.Threshold - int64(most), When: [2]disjunctive.Choice{mark.When}, Reason: disjunctive.Window})
	}
	return cheapest(values)
}
