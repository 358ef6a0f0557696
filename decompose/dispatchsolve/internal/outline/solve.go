package outline

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

const (
	source    = "outline"
	unlimited = math.MaxInt64 / 2
	// maxCost is more than any timetable within the horizon of a valid problem costs.
	maxCost = 1 << 53
	// slice is the work between two looks at the board: a few milliseconds.
	slice = 500_000
)

// Options are the settings of [Solve].
type Options struct {
	// Threads, if set, returns how many it may use just now.
	Threads func() int
	// Pause, if set, is told of the work done, of which some 70 million steps take a second.
	Pause func(work int64)
}

type prover struct {
	*outline
	board *decompose.Board
	stop  func() bool
	// pause is that of the options. untold corrects the work that it hears of at the end of a step:
	// up for chores that the step does not count, and down for what it has heard on the way.
	pause  func(work int64)
	untold int64
	// whole searches the line of all trains. There is a lore for each thread.
	whole *searcher
	lores []*lore

	// groupOf has each train's group, and alone what it costs by itself.
	groupOf []*group
	alone   []int64
	moves   []*move
	// stale is the work since groups changed without a survey, and surveyed that of the last survey.
	stale, surveyed int64

	// best is the board's solution as last seen, with what each train costs in it.
	// typical is the median of the trains that cost anything.
	best     problem.Solution
	shares   []int64
	typical  int64
	improver *improver
}

// Solve raises the bound on a board, which must have a solution, until the outline is solved,
// has too many clashes, or the context ends. It posts the solutions that it comes upon. On one
// thread it does the same every time.
func Solve(ctx context.Context, p *dispatch.Problem, board *decompose.Board, options Options) error {
	pr := newProver(ctx, p, board)
	if pr != nil && options.Pause != nil {
		pr.pause = options.Pause
	}
	for total := int64(0); pr != nil; {
		if err := pr.publish(); err != nil || ctx.Err() != nil || board.State().Closed() {
			return err
		}
		threads := 1
		if options.Threads != nil {
			threads = max(1, options.Threads())
		}
		work, err := pr.step(ctx, total, threads)
		if errors.Is(err, errHalted) || pr.whole.halted {
			return nil
		}
		if err != nil || work == 0 {
			return err
		}
		total += work
		pr.pause(max(0, pr.untold+work+int64(pr.trains+moveWork*len(pr.moves))))
		pr.untold = 0
	}
	return nil
}

// moveWork is the work that each step spends on each move, in picking one and adding up the bound.
const moveWork = 4

// Improve only looks for better solutions than the board's, which must have one. It returns
// early if the outline has lost too much of the problem for that.
func Improve(ctx context.Context, p *dispatch.Problem, board *decompose.Board) (err error) {
	for pr := newProver(ctx, p, board); pr != nil && err == nil && ctx.Err() == nil && pr.improver.failures < maxFailures; {
		pr.follow()
		_, err = pr.improver.improve()
	}
	return err
}

// newProver returns nil if the problem has more events than there are ranks, or if it halts at once.
func newProver(ctx context.Context, p *dispatch.Problem, board *decompose.Board) *prover {
	program := disjunctive.FromDispatch(p)
	if len(program.Events) >= 1<<rankBits {
		return nil
	}
	o := draw(program, nil)
	pr := &prover{outline: o, board: board, lores: []*lore{{}}, alone: make([]int64, o.trains), shares: make([]int64, o.trains)}
	pr.stop, pr.pause = func() bool { return ctx.Err() != nil }, func(int64) {}
	pr.improver = &improver{board: board, stop: pr.stop, random: rand.New(rand.NewPCG(0, 0)), shares: pr.shares, outline: o, size: 4}
	pauseOrStop := func() bool { // a survey can take long, and must not keep other proofs waiting
		pr.pause(stint)
		pr.untold -= stint
		return pr.stop()
	}
	if pr.whole = (&searcher{node: newNode(&o.line, pauseOrStop), lore: pr.lores[0]}); pr.whole.halted {
		return nil
	}
	pr.untold = 0
	for i := range o.points {
		pr.alone[o.points[i].train] += o.points[i].cost(o.earliest[i])
	}
	for t, cost := range pr.alone {
		pr.groupOf = append(pr.groupOf, &group{trains: []int32{int32(t)}, bound: cost})
	}
	return pr
}

// step does the next piece of work, given all so far. It returns its size, or 0 if there is none.
func (pr *prover) step(ctx context.Context, total int64, threads int) (int64, error) {
	pr.follow()
	if pr.improver.isDue(total) {
		return pr.improver.improve()
	}
	m, before := pr.pick(), pr.whole.work
	if m == nil || pr.stale > pr.surveyed {
		pr.whole.askedAt = before
		if err := pr.survey(); err != nil || pr.whole.halted {
			return 0, err
		}
		if pr.stale, pr.surveyed, m = 0, pr.whole.work-before, pr.pick(); m == nil {
			return 0, nil
		}
	}
	work, err := pr.advance(ctx, m, threads)
	return 1 + work + pr.whole.work - before, err
}

// groups lists the groups, each once.
func (pr *prover) groups() []*group {
	var all []*group
	for t, g := range pr.groupOf {
		if g.trains[0] == int32(t) {
			all = append(all, g)
		}
	}
	return all
}

// publish posts the bounds of the groups, and the gains of moves that share none.
func (pr *prover) publish() error {
	sum, largest := int64(0), 0
	for _, g := range pr.groups() {
		sum, largest = sum+g.bound, max(largest, len(g.trains))
	}
	gaining := slices.DeleteFunc(slices.Clone(pr.moves), func(m *move) bool { return m.gain() <= 0 })
	slices.SortStableFunc(gaining, func(a, b *move) int { return cmp.Compare(b.gain(), a.gain()) })
	var counted []*group
	for _, m := range gaining {
		if !m.touches(counted) {
			sum, counted = sum+m.gain(), append(counted, m.old...)
		}
	}
	pr.board.Record("largest_group", float64(largest))
	return pr.board.Bound(source, float64(sum))
}

// follow takes up the board's solution if it is new.
func (pr *prover) follow() {
	best := pr.board.State().Solution
	if best == pr.best {
		return
	}
	schedule := pr.program.ScheduleOf(best)
	pr.best = best
	pr.improver.follow(schedule)
	clear(pr.shares)
	for i := range pr.points {
		p := &pr.points[i]
		pr.shares[p.train] += p.cost(schedule.Times[p.source]<<rankBits - p.offset)
	}
	late := slices.DeleteFunc(slices.Sorted(slices.Values(pr.shares)), func(share int64) bool { return share == 0 })
	if pr.typical = 1; len(late) > 0 {
		pr.typical = late[len(late)/2]
	}
}

// share returns what a group costs in the best solution.
func (pr *prover) share(g *group) (sum int64) {
	for _, t := range g.trains {
		sum += pr.shares[t]
	}
	return sum
}

// advance works on a move for a slice, makes it if it is ready, and returns the work.
func (pr *prover) advance(ctx context.Context, m *move, threads int) (int64, error) {
	for len(pr.lores) < threads {
		pr.lores = append(pr.lores, new(*pr.lores[0]))
	}
	a := m.current()
	before := a.work
	if a.line == nil { // it is about to be cut out of the whole
		pr.untold += int64(len(pr.points)+len(pr.stays)) / 4
	}
	if err := a.advance(ctx, &pr.line, pr.lores[:threads], slice, pr.share(a.group)+1); err != nil {
		return 0, err
	}
	m.aim()
	made := m.current() == nil && (m.train < 0 || m.gain() > 0)
	if made {
		for _, a := range m.attempts {
			for _, t := range a.trains {
				pr.groupOf[t] = a.group
			}
		}
		pr.moves = slices.DeleteFunc(pr.moves, func(other *move) bool { return other.touches(m.old) })
	}
	if made || pr.stale > 0 {
		pr.stale += 1 + a.work - before
	}
	return a.work - before, nil
}
