package corridorsolve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/corridorsolve/internal/tubes"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem/corridor"
)

// options steer a method. The zero value uses one thread, no LP solver and no
// rows but those that define feasibility.
type options struct {
	// Families strengthen the bounds.
	Families []pathpacking.Family
	// LP solves master problems.
	LP      backends.Incremental
	Threads int
	Seed    uint64
	// Iterations, if not 0, limits the moves of lns and auto, the subgradient
	// steps of lagrangian, the LP solves of colgen and the nodes of branch-price.
	Iterations int
	// Start is a timetable to begin from. What breaks a rule is left out.
	Start *corridor.Solution
	// Fixing and LocalSearches choose the heuristic of dive and branch-price.
	Fixing fixingRule
	// LocalSearches is, if nil, all three for dive and the first two for branch-price.
	LocalSearches []localSearch
	Branching     branching
}

// errNoLP is the error of a method that needs options.LP and lacks it.
var errNoLP = errors.New("this method needs an LP solver")

// solver is one run of a method on one graph.
type solver struct {
	g     *pathpacking.Graph
	board *decompose.Board
	opts  options
	// start is the first timetable.
	start *timetable
	// step divides every profit, or is 0.
	step float64
	// guide holds the latest flows of the LP over tubes on this graph, or nil.
	guide atomic.Pointer[[][]tubes.Share]
	// triedToRefute says that the mandatory trains have been searched for a clash.
	triedToRefute bool
}

// A graph first lets trains move by an hour, and is widened while that may cost
// profit and it has fewer than roomyNodes nodes.
const (
	firstReach = 3600
	roomyNodes = 600_000
)

// scheme is a method's work on one graph.
type scheme struct {
	run func(*solver, context.Context) error
	// exact says that it ends with a proof, unless a train is clipped.
	exact bool
}

// solve runs a method on a graph that suits the problem. If the method is exact
// and ends with a gap, which only a clipped train can leave, it runs again on a
// wider one.
func (m scheme) solve(ctx context.Context, p *corridor.Problem, board *decompose.Board, opts options) error {
	// Threads beyond the cores would only take time from the bound.
	opts.Threads = min(max(opts.Threads, 1), max(runtime.GOMAXPROCS(0), 2))
	s := &solver{board: board, opts: opts, step: p.Goal().Step}
	limits := pathpacking.Limits{Reach: max(int(firstReach/p.Grid()), 16)}
	for ; ctx.Err() == nil; limits.Reach *= 4 {
		if err := s.build(p, &limits); err != nil {
			if s.g == nil {
				return err
			}
			return m.run(s, ctx)
		}
		if err := s.begin(ctx); err != nil || board.State().Closed() {
			return err
		}
		if s.cramped() && s.g.Nodes < roomyNodes {
			continue
		}
		if err := m.run(s, ctx); err != nil || !m.exact || opts.Iterations != 0 || s.g.Complete() {
			return err
		}
	}
	return nil
}

// build makes the graph. A first one that is too large gets a shorter reach.
// On an error, the solver keeps the graph that it had.
func (s *solver) build(p *corridor.Problem, limits *pathpacking.Limits) error {
	if state := s.board.State(); state.Solution != nil {
		limits.Known = &state.Objective
	}
	g, err := pathpacking.NewGraph(p, *limits)
	for err != nil && s.g == nil && limits.Reach >= 16 {
		limits.Reach /= 4
		g, err = pathpacking.NewGraph(p, *limits)
	}
	if err == nil {
		s.g = g
		s.guide.Store(nil)
	}
	return err
}

// begin posts a first bound and a greedy timetable. If that lacks mandatory
// trains it searches for one that has them, and once for a proof that none has.
func (s *solver) begin(ctx context.Context) error {
	s.board.Prove("requests", s.g.Ceiling())
	s.start = s.incumbent()
	if s.board.State().Solution == nil && s.opts.Start != nil {
		s.start.insert(s.g.PathsOf(s.opts.Start)...)
	}
	s.start.complete(byWorth(s.g, func(j int) float64 { return s.g.Trains[j].Profit }))
	if !s.start.sound() {
		s.start = fitMandatory(ctx, s.start, s.opts.Seed)
	}
	if s.start.sound() {
		return s.offer("greedy", s.start)
	}
	s.board.Explain("No timetable was found that runs every mandatory train; the first try left out " + s.start.missing() + ".")
	if !s.triedToRefute {
		s.triedToRefute = true
		if reasons := refute(ctx, s.start); reasons != nil {
			return s.board.Refute("mandatory", reasons...)
		}
	}
	return nil
}

// cramped reports whether a clipped train might do as well beyond its window as
// it does in the first timetable.
func (s *solver) cramped() bool {
	for j, t := range s.g.Trains {
		if t.Clipped && (t.Absent >= s.start.earns[j] || !s.start.sound()) {
			return true
		}
	}
	return false
}

// byWorth returns the trains, mandatory ones first, and then the most worth first.
func byWorth(g *pathpacking.Graph, worth func(j int) float64) []int {
	order := make([]int, len(g.Trains))
	for j := range order {
		order[j] = j
	}
	rank := func(j int) float64 {
		if g.Trains[j].Mandatory {
			return worth(j) + 2*g.Penalty
		}
		return worth(j)
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(rank(k), rank(j)) })
	return order
}

// incumbent returns as much of the board's solution as the graph holds.
func (s *solver) incumbent() *timetable {
	if solution, ok := s.board.State().Solution.(*corridor.Solution); ok {
		return newTimetable(s.g, s.g.PathsOf(solution)...)
	}
	return newTimetable(s.g)
}

// offer posts a timetable if it is sound and better than the board's.
func (s *solver) offer(source string, tt *timetable) error {
	if tt.profit <= s.board.State().Objective+tt.tiny() || !tt.sound() {
		return nil
	}
	_, err := s.board.Offer(source, s.g.Solution(tt.paths()))
	return err
}

// prove posts a bound. One below the floor shows that there is no timetable.
func (s *solver) prove(source string, bound float64) error {
	if s.board.State().Solution == nil && s.hopeless(bound) {
		return s.board.Refute(source, noRoom(s.g.Problem))
	}
	return s.board.Bound(source, bound)
}

// hopeless reports whether a bound leaves no room for a better timetable.
func (s *solver) hopeless(bound float64) bool {
	best := s.board.State().Objective
	if math.IsInf(best, -1) {
		return bound < s.g.Floor-0.1-1e-6*math.Abs(s.g.Floor)
	}
	return bound < s.beating(best)
}

// beating returns a profit that every timetable better than one of the given profit reaches.
func (s *solver) beating(profit float64) float64 {
	if math.IsInf(profit, -1) {
		return profit
	}
	return profit + max(0.999*s.step, 1e-6+1e-9*math.Abs(profit))
}
