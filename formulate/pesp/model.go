package pesp

import (
	"context"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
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
	// Start, if set, is a timetable that passes Check. It becomes the MIP start.
	Start *periodic.Solution
	// MaxNonzeros is the size limit; see [formulate.CheckSize].
	MaxNonzeros int
}

// builder adds each column together with its value in the start.
type builder struct {
	*network.Journeys
	opts Options
	m    *milp.Model
	// start is all zero, and means nothing, if no timetable was given.
	start     []float64
	timetable network.Timetable

	departs, lanes []milp.Col // of each leg; a lane is -1 where there is one only
	families       map[string]milp.Family
	// texts holds the labels that keys stand for, and counts how often each was numbered.
	texts  []string
	counts map[[2]string]int
}

// Build returns the model of a problem.
func Build(ctx context.Context, p *periodic.Problem, opts Options) (*formulate.Formulation, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	n := network.New(p)
	b := &builder{
		Journeys: network.NewJourneys(n), opts: opts, m: &milp.Model{Name: "periodic"},
		timetable: make(network.Timetable, len(n.Legs)), families: map[string]milp.Family{}, counts: map[[2]string]int{},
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
	b.addLanes()
	b.addClashes()
	b.addPlatforms()
	b.addHalls()
	b.addWishes()
	f := &formulate.Formulation{Model: b.m, Exact: !opts.RulesOnly, Decode: b.decode}
	switch {
	case opts.RulesOnly:
		f.Restriction = "it has no objective"
	case len(p.Demand) == 0:
		b.chargeTrainTime()
	default:
		if err := flows.add(ctx); err != nil {
			return nil, err
		}
		f.LargestM = flows.largestM
	}
	if opts.Start != nil {
		f.Start = b.start
	}
	return f, nil
}

func (b *builder) addCol(f milp.Family, key milp.Key, c milp.Column, start float64) milp.Col {
	b.start = append(b.start, start)
	return b.m.AddCol(f, key, c)
}

// family returns the family of that name, made on first use.
func (b *builder) family(name string, label milp.Label) milp.Family {
	if _, made := b.families[name]; !made {
		b.families[name] = b.m.NewFamily(name, label)
	}
	return b.families[name]
}

func (b *builder) legLabel(dst []byte, key milp.Key) []byte {
	return append(dst, b.Net.LegName(int(key[0]))...)
}

// pairLabel names two legs, and a number that tells their rows apart.
func (b *builder) pairLabel(dst []byte, key milp.Key) []byte {
	return fmt.Appendf(dst, "%s,%s,%d", b.Net.LegName(int(key[0])), b.Net.LegName(int(key[1])), key[2])
}

func (b *builder) textLabel(dst []byte, key milp.Key) []byte { return append(dst, b.texts[key[0]]...) }

// text returns the key of a label for textLabel.
func (b *builder) text(label string) milp.Key {
	b.texts = append(b.texts, label)
	return key(len(b.texts)-1, 0, 0)
}

// numbered is text for a label that a rule may have several times, which it counts from 1.
func (b *builder) numbered(rule, label string) milp.Key {
	b.counts[[2]string{rule, label}]++
	return b.text(fmt.Sprintf("%s,%d", label, b.counts[[2]string{rule, label}]))
}

func key(a, b, c int) milp.Key { return milp.Key{int32(a), int32(b), int32(c)} }

func term(col milp.Col, coef int) milp.Term { return milp.Term{Col: col, Coef: float64(coef)} }

// addTurns adds the integer z that can bring Σ terms − every × z to the range
// from lower up to, but not including, lower + every; and returns its term.
func (b *builder) addTurns(f milp.Family, k milp.Key, lower, every int, terms ...milp.Term) milp.Term {
	least, most, start := 0.0, 0.0, 0.0
	for _, t := range terms {
		atLower, atUpper := t.Coef*b.m.Lower[t.Col], t.Coef*b.m.Upper[t.Col]
		least, most, start = least+min(atLower, atUpper), most+max(atLower, atUpper), start+t.Coef*b.start[t.Col]
	}
	turns := func(sum float64) float64 { return math.Floor((sum - float64(lower)) / float64(every)) }
	return term(b.addCol(f, k, milp.Column{Lower: turns(least), Upper: turns(most), Integer: true}, turns(start)), -every)
}

func (b *builder) decode(values []float64) (problem.Solution, error) {
	n := b.Net
	if len(values) != b.m.NumCols() {
		return nil, fmt.Errorf("there are %d values for %d columns", len(values), b.m.NumCols())
	}
	t := make(network.Timetable, len(n.Legs))
	for leg := range t {
		t[leg].Slot = int16(arith.Mod(int(math.Round(values[b.departs[leg]])), n.Slots))
		if b.lanes[leg] >= 0 && values[b.lanes[leg]] > 0.5 {
			t[leg].Lane = 1
		}
	}
	return b.Checked(t)
}
