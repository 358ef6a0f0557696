package bigm

import (
	"fmt"

	"github.com/railmilp/railmilp/internal/suggest"
)

// Windows says how far the time windows are narrowed before M is read off them.
type Windows int

// The degrees of narrowing.
const (
	// Given windows are the problem's own. Every row and binary is kept.
	Given Windows = iota
	// Propagated windows follow from the rules. Rows that they make redundant, and
	// binaries that they decide, are left out.
	Propagated
	// CutOff windows also leave out every time that costs more than an incumbent.
	CutOff
)

// Strategy is one way to size M.
type Strategy struct {
	// Name is its value of --big-m, and Summary a few words for help texts.
	Name, Summary string
	// Formula is its M in mathematics, and Why the reason that this is large enough.
	Formula, Why string
	Windows      Windows
	// Oracle says that M is read off a reference solution, so that the model holds an
	// optimum only if that solution is one.
	Oracle bool
	// Indicators says that rows are switched by indicator constraints, with no M.
	Indicators bool

	// Size returns the M of a row. One below the row's shortfall cuts timetables off.
	Size func(Row) int64
}

// Row is what a strategy knows about one switched row, and about its model.
type Row struct {
	Gap int64
	// Shortfall is the most by which the row can fail within the windows.
	Shortfall int64
	// Needed is the M that the reference solution needs in rows like this one. Where
	// nothing is read off a reference, it is the shortfall.
	Needed int64
	// Span is the length of the time from the model's earliest event to its latest,
	// and Worst is at least the shortfall of each of its rows.
	Span, Worst int64
}

// day is the constant of Khoshniyat and Törnquist Krasemann.
const day = 86_400

// Default is the name of the strategy that is used if none is named.
const Default = "cutoff"

// Strategies lists the strategies, starting with the textbook's.
func Strategies() []Strategy {
	sharp := func(r Row) int64 { return r.Shortfall }
	return []Strategy{{
		Name: "global", Summary: "one constant, a day or more",
		Formula: "M = 86400, or more if the problem needs it",
		Why:     "No two times are further apart than M, so with z = 0 the row always holds.",
		Size:    func(r Row) int64 { return max(day, r.Worst) },
	}, {
		Name: "horizon", Summary: "the time span plus the row's gap",
		Formula: "M = span + gap",
		Why:     "Some optimal timetable lies within the span, and there t[j] − t[i] is at least −span.",
		Size:    func(r Row) int64 { return r.Span + r.Gap },
	}, {
		Name: "bounds", Summary: "for each row, from earliest and latest times",
		Formula: "M = gap + latest[i] − earliest[j]",
		Why: "t[j] − t[i] is never less than earliest[j] − latest[i]. A row with M ≤ 0 always holds and is left out, " +
			"and so is an order that cannot hold.",
		Windows: Propagated, Size: sharp,
	}, {
		Name: "cutoff", Summary: "as bounds, with times that cost more than a quick timetable cut off",
		Formula: "cost(latest[i]) + least cost of others ≤ known cost",
		Why: "A timetable with a later event costs more than one that is already known, so it is not optimal. " +
			"The known timetable stays feasible.",
		Windows: CutOff, Size: sharp,
	}, {
		Name: "oracle", Summary: "the hybrid M, read off --reference",
		Formula: "M = the most by which the reference solution fails a row of the same section and category",
		Why:     "The reference stays feasible, but better timetables may not: this is valid only if the reference is optimal.",
		Windows: Propagated, Oracle: true,
		Size: func(r Row) int64 { return min(r.Shortfall, r.Needed) },
	}, {
		Name: "indicator", Summary: "no M: indicator constraints, for SCIP, Gurobi and CPLEX",
		Formula: "z = 1  ⇒  t[j] − t[i] ≥ gap",
		Why:     "The solver enforces the row itself, once it has branched on z.",
		Windows: Propagated, Indicators: true, Size: sharp,
	}}
}

// Named returns a strategy by its name, or the default for "".
func Named(name string) (Strategy, error) {
	if name == "" {
		name = Default
	}
	var names []string
	for _, s := range Strategies() {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Strategy{}, fmt.Errorf("the big-M strategy %q is unknown%s", name, suggest.Among(name, names))
}

// M returns the M of a row. Without a Size, that is the row's shortfall.
func (s Strategy) M(r Row) int64 {
	if s.Size == nil {
		return max(0, r.Shortfall)
	}
	return max(0, s.Size(r))
}
