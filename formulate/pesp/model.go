package pesp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/internal/clock"
	"github.com/railmilp/railmilp/internal/index/linecolumns"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Options chooses a model. The zero value is the strongest.
type Options struct {
	// AllRoutes gives every trip a flow on every link, and not only on those of a
	// route that is the shortest in some timetable.
	AllRoutes bool
	// OneM switches every wait with the same M, the longest time of any link, and
	// not with the link's own range.
	OneM bool
	// RulesOnly leaves out the objective, and passengers with it. The model is then
	// not exact, but it has a solution if and only if the problem has.
	RulesOnly bool
	// Editable makes the model safe for further rows and another objective. It adds
	// the integer columns time, arrival and clock, in seconds, and gives every column
	// and row a name that depends on lines and stations alone.
	Editable bool
	// Start, if set, is a timetable that passes Check. It becomes the MIP start.
	Start *periodic.Solution
	// MaxNonzeros is the size limit; see [formulate.CheckSize].
	MaxNonzeros int
}

// builder adds each column together with its value in the start.
type builder struct {
	*network.Journeys
	opts Options
	*clock.Builder
	// timetable is all zero, and means nothing, if none was given.
	timetable network.Timetable

	departs, lanes []milp.Col // of each leg; a lane is -1 where there is one only
	meanings       map[string]func(milp.Key) formulate.Meaning
	// pairs counts the rows of each rule and pair of legs so far.
	pairs map[rulePair]int
}

// Build returns the model of a problem.
func Build(ctx context.Context, p *periodic.Problem, opts Options) (*formulate.Formulation, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	n := network.New(p)
	b := &builder{
		Journeys: network.NewJourneys(n), opts: opts, Builder: clock.NewBuilder("periodic"),
		timetable: make(network.Timetable, len(n.Legs)),
		meanings:  map[string]func(milp.Key) formulate.Meaning{}, pairs: map[rulePair]int{},
	}
	flows := newFlows(b)
	if err := flows.checkSize(ctx); err != nil {
		return nil, err
	}
	if opts.Start != nil {
		if verdict := p.Check(opts.Start); !verdict.OK() {
			return nil, fmt.Errorf("the start: %w", verdict.Err())
		}
		b.timetable = n.Timetable(opts.Start)
	}
	b.addDepartures()
	if opts.Editable {
		b.addTimes()
	}
	b.addLanes()
	b.addClashes()
	b.addPlatforms()
	b.addHalls()
	b.addWishes()
	f := &formulate.Formulation{Model: b.Model, Exact: !opts.RulesOnly, Meanings: b.meanings, Conflicts: b.conflicts()}
	switch {
	case opts.RulesOnly:
		f.Restriction = "it has no objective"
	case len(p.Demand) == 0:
		b.chargeTrainTime()
	default:
		if err := flows.add(ctx); err != nil {
			return nil, err
		}
		f.LargestM = b.LargestM
	}
	if opts.Start != nil {
		f.Start = b.Start
	}
	if opts.Editable {
		b.Model.UsePortableNames()
		f.Editable, f.Windows = true, b.windows()
	}
	var columns linecolumns.Columns
	for leg, t := range b.departs {
		columns.Departs, columns.Lanes = append(columns.Departs, int32(t)), append(columns.Lanes, int32(b.lanes[leg]))
	}
	f.Read, f.Record = columns.Reader(b.Journeys, b.Model.NumCols()), columns.Record
	f.Decode = f.Read.Decode
	return f, nil
}

// windows says in words what an editable model holds.
func (b *builder) windows() string {
	words := fmt.Sprintf("none; the first train of each line and direction sets out at any time from 0 to %d s", b.Net.Period-b.Net.Step)
	if len(b.Origins) > 0 && !b.opts.RulesOnly {
		words += ", and passengers have at least every route that is their shortest in some timetable"
	}
	return words
}

// conflicts names the families of rows that keep two trains apart.
func (b *builder) conflicts() (names []string) {
	for name := range b.Families {
		if rule, _, _ := strings.Cut(name, "_"); slices.Contains([]string{"headway", "crossing", "opposing", "sibling", "platform", "platforms"}, rule) && !strings.HasSuffix(name, "_turns") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func key(a, b, c int) milp.Key { return milp.Key{int32(a), int32(b), int32(c)} }

// addTurns adds the integer z that can bring Σ terms − every × z to the range
// from lower up to, but not including, lower + every; and returns its term.
func (b *builder) addTurns(f milp.Family, k milp.Key, lower, every int, terms ...milp.Term) milp.Term {
	least, most, start := 0.0, 0.0, 0.0
	for _, t := range terms {
		atLower, atUpper := t.Coef*b.Model.Lower[t.Col], t.Coef*b.Model.Upper[t.Col]
		least, most, start = least+min(atLower, atUpper), most+max(atLower, atUpper), start+t.Coef*b.Start[t.Col]
	}
	turns := func(sum float64) float64 { return math.Floor((sum - float64(lower)) / float64(every)) }
	return clock.Term(b.AddCol(f, k, milp.Column{Lower: turns(least), Upper: turns(most), Integer: true}, turns(start)), -every)
}
