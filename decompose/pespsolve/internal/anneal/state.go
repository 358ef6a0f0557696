package anneal

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/internal/index/activities"
)

// Weights are scaled to whole numbers, such that no timetable costs more than
// mostCost. A shift that breaks an arc costs barred.
const (
	mostCost = 1 << 38
	barred   = 1 << 40
)

// State is a timetable under search. It is for one goroutine.
type State struct {
	*activities.Graph
	// Times keeps all arcs. The caller may replace it by others that do.
	Times []int32

	rng    *rand.Rand
	scale  float64 // of costs
	ends   [][]end // at each node
	blocks []block
	layout
	cluster
	profile profile
	costs   []int64 // of each group's shifts, a period for each
	window  []int64
	shifts  []int32
	odds    []float64
}

// end is an arc as one of its nodes sees it: that node's time, less the other's,
// is from lower to lower + span, and each unit more costs weight.
type end struct {
	node, other int32
	lower, span int32
	every       int32 // the time after which its cost repeats
	weight      int64
}

// slack returns by how much the arc's difference of times exceeds its lower.
func (e *end) slack(times []int32, period int32) int32 {
	slack := times[e.node] - times[e.other] - e.lower
	slack += period & (slack >> 31)
	return slack + period&(slack>>31)
}

// New returns a state at the given times, which it keeps. Call Weigh before all else.
func New(g *activities.Graph, times []int32, rng *rand.Rand) *State {
	nodes := len(g.At)
	return &State{
		Graph: g, Times: times, rng: rng, ends: make([][]end, nodes),
		layout:  layout{blockOf: make([]int32, nodes), depth: make([]int32, nodes), group: make([]int32, nodes)},
		cluster: cluster{in: make([]bool, nodes)},
		profile: profile{jumps: make([]int64, g.Period+1)},
		window:  make([]int64, 2*g.Period), odds: make([]float64, g.Period),
	}
}

// Weigh sets the cost of a unit of each arc's slack. If every is set, the slack of a
// free arc counts only modulo its entry, which divides the period.
func (s *State) Weigh(weights []float64, every []int32) {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	s.scale = 1
	if total > 0 {
		s.scale = math.Exp2(math.Floor(math.Log2(mostCost / max(total, 1e-100) / float64(s.Period))))
	}
	for node := range s.ends {
		s.ends[node] = s.ends[node][:0]
	}
	for i, a := range s.Arcs {
		if w := int64(weights[i] * s.scale); a.From != a.To && (w > 0 || !s.Free(a)) {
			again := s.Period
			if every != nil {
				again = every[i]
			}
			s.ends[a.To] = append(s.ends[a.To], end{a.To, a.From, s.Mod(int(a.Lower)), a.Span, again, w})
			s.ends[a.From] = append(s.ends[a.From], end{a.From, a.To, s.Mod(-int(a.Lower + a.Span)), a.Span, again, -w})
		}
	}
	s.Regroup()
}

// tight reports whether an arc is narrow enough to be part of a block. The shifts
// that several such arcs allow form one interval.
func (s *State) tight(e *end) bool { return 2*e.span < s.Period }

// slideChance is how many clusters a sweep shifts for each block.
const slideChance = 0.1

// Sweep re-times each block once, and shifts clusters of blocks. At temperature 0
// no move makes the timetable worse.
func (s *State) Sweep(temperature float64) {
	temperature *= s.scale
	for i := range s.blocks {
		if s.rng.Float64() < slideChance {
			s.slide(s.rng.Int32N(int32(len(s.blocks))), s.rng.IntN(1+s.rng.IntN(largestCluster)), temperature)
		}
		b := &s.blocks[i]
		for range min(b.knots(), len(b.nodes)) {
			s.cut(b.nodes[s.rng.IntN(len(b.nodes))], temperature)
		}
		s.retime(b, temperature)
	}
}

// Block returns the block of a node, until the next Weigh.
func (s *State) Block(node int32) int32 { return s.blockOf[node] }

// Kick shifts a node's block, and up to so many others with it, whatever that costs.
func (s *State) Kick(node int32, others int) { s.slide(s.Block(node), others, 1e18) }

// Roughness is a scale for temperatures: the mean, over the blocks, of the standard
// deviation of a block's cost when it is shifted as a whole.
func (s *State) Roughness() float64 {
	total, count := 0.0, 0.0
	for i := range s.blocks {
		squares := 0.0
		b := &s.blocks[i]
		arcs := b.outer
		if len(arcs) == 0 {
			arcs = slices.Concat(b.up, b.loose)
		}
		for _, e := range arcs {
			squares += float64(e.weight) * float64(e.weight)
		}
		if squares > 0 {
			total, count = total+math.Sqrt(squares/12), count+1
		}
	}
	return total / max(count, 1) * float64(s.Period) / s.scale
}

func (s *State) shift(node, by int32) {
	if s.Times[node] += by; s.Times[node] >= s.Period {
		s.Times[node] -= s.Period
	}
}

// draw picks a position with odds of exp(−cost / temperature).
func (s *State) draw(costs []int64, temperature float64) int32 {
	best, least := 0, costs[0]
	for i, cost := range costs {
		if cost < least {
			best, least = i, cost
		}
	}
	if temperature == 0 {
		return int32(best)
	}
	limit, total, odds := least+int64(min(10*temperature, mostCost)), 0.0, s.odds[:len(costs)]
	for i, cost := range costs {
		if cost <= limit {
			x := 1 - float64(cost-least)/(16*temperature)
			x *= x
			x *= x
			x *= x
			total += x * x // near enough to the exponential, and much quicker
		}
		odds[i] = total
	}
	total *= s.rng.Float64()
	for i, sum := range odds {
		if sum > total {
			return int32(i)
		}
	}
	return int32(best)
}

// profile is what each shift of a set of nodes adds to the cost of the arcs that
// leave it: a slope, and jumps where an arc wraps round or breaks.
type profile struct {
	slope int64
	jumps []int64
}

// add counts an arc that has the given slack, or with sign -1 takes it back.
func (p *profile) add(e *end, slack, period int32, sign int64) {
	p.slope += sign * e.weight
	if e.every < period {
		for at := e.every - slack%e.every; at < period; at += e.every {
			p.jumps[at] -= sign * e.weight * int64(e.every)
		}
		return
	}
	if slack <= e.span {
		p.jumps[e.span+1-slack] += sign * barred
	} else { // it is broken now, as only Graft can leave it
		p.jumps[period+e.span+1-slack] += sign * barred
	}
	p.jumps[period-slack] -= sign * (barred + e.weight*int64(period))
}

// write gives the cost of each shift.
func (p *profile) write(costs []int64) {
	cost, slope, jumps := -p.slope, p.slope, p.jumps[:len(costs)]
	for i := range costs {
		cost += slope + jumps[i]
		costs[i] = cost
	}
}

func (p *profile) reset() {
	p.slope = 0
	clear(p.jumps)
}
