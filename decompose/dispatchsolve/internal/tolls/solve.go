package tolls

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/problem/dispatch"
)

const (
	// stepsPerHold and stepsPerPeriod cut a usual hold into the steps of the first round, and into periods.
	stepsPerHold, stepsPerPeriod = 12, 3
	// maxEntries limits the size of a tariff, and maxSpan the sum of one train's windows.
	maxEntries, maxSpan = 1 << 19, 8 << 20
	// rounds is the most rounds, each of so many updates of the tolls.
	rounds, updates = 2, 400
	// maxWork ends a round early, after about five seconds.
	maxWork = 1 << 30
)

// market holds the trains of a problem and the tolls that they pay.
type market struct {
	runner
	trains []train
	// unit is the usual cost of a second's delay, and ceiling the most that a train's budget grows to.
	unit, ceiling float64
	// loads has the share of each period for which the trains' last runs hold each resource.
	loads []float64
	pause func(starts int64)
}

// Solve posts bounds on a board, which must have a solution. It does a limited amount of
// work, the same every time, and stops early if the board's bound is out of its reach.
// It tells pause how many starts it has tried.
func Solve(ctx context.Context, p *dispatch.Problem, board *decompose.Board, pause func(starts int64)) error {
	best, _ := board.State().Solution.(*dispatch.Solution)
	m := newMarket(p, best)
	if m == nil {
		return nil
	}
	m.pause = pause
	step, pace := m.step, 0.4*m.unit
	for range rounds {
		if !m.adjust(ctx, step, pace, board.State().Bound) {
			return nil
		}
		m.step, m.grace = 1, 0
		bound := m.evaluate(ctx)
		if ctx.Err() != nil {
			return nil
		}
		if err := board.Bound("tolls", bound); err != nil || bound < 0.95*board.State().Bound {
			return err
		}
		step, pace = (step+1)/2, pace/8
	}
	return nil
}

// newMarket returns nil if no cost grows with time, or if no two trains can meet.
func newMarket(p *dispatch.Problem, best *dispatch.Solution) *market {
	trains, resources := newTrains(p)
	var lengths, slopes []int64
	origin := int64(endless)
	for _, t := range trains {
		for _, op := range t.ops {
			for _, h := range op.holds {
				if origin = min(origin, op.earliest); op.MinDuration+h.release > 0 {
					lengths = append(lengths, op.MinDuration+h.release)
				}
			}
		}
	}
	for _, c := range p.Objective {
		if c.Coeff > 0 {
			slopes = append(slopes, c.Coeff)
		}
	}
	if best == nil || len(lengths) == 0 || len(slopes) == 0 {
		return nil
	}
	median := func(values []int64) int64 { slices.Sort(values); return values[len(values)/2] }
	span := max(0, best.Events[len(best.Events)-1].Time-origin) + median(lengths)
	step := max(median(lengths)/stepsPerHold, span/(stepsPerPeriod*max(1, maxEntries/int64(resources)))+1)
	period := step * stepsPerPeriod
	m := &market{trains: trains, unit: float64(median(slopes)), ceiling: best.Objective()}
	m.runner = runner{tariff: newTariff(resources, period, span/period+1), origin: origin, step: step}
	m.loads = make([]float64, len(m.rates))
	for i := range trains {
		trains[i].afford(m.unit * float64(period))
	}
	return m
}

// adjust improves the tolls by a subgradient method, for runs that start their operations a
// step apart. It follows the recent mean of the loads, and looks ahead along it, which damps
// the swings of trains that all dodge the same toll. The pace is the first change of a toll for a
// load of one train too many. It reports false if it falls far short of a rival bound.
func (m *market) adjust(ctx context.Context, step int64, pace, rival float64) bool {
	const (
		slowing, firstMemory, lastMemory = 0.005, 0.1, 0.02
		golden                           = 0.618034
	)
	base, mean, recent := slices.Clone(m.rates), slices.Clone(m.rates), slices.Repeat([]float64{1}, len(m.rates))
	m.step, m.work = step, 0
	for i, done, reached := 1, 0.0, math.Inf(-1); done < 1; i++ {
		// A fixed rounding of durations to steps would open gaps that trains do not have, or close ones that they do.
		m.grace = int64(float64(step) * math.Mod(float64(i)*golden, 1))
		before := m.work
		reached = max(reached, m.evaluate(ctx))
		if m.pause(m.work - before); ctx.Err() != nil || done > 0.5 && reached < 0.75*rival {
			return false
		}
		change, memory, weight := pace*math.Pow(slowing, done), firstMemory*math.Pow(lastMemory/firstMemory, done), min(1, 8/float64(i))
		for k, load := range m.loads { // none is in a resource's last entry, whose toll so stays zero
			recent[k] += memory * (load - recent[k])
			excess := recent[k] - 1
			base[k] = max(0, base[k]+change*excess)
			m.rates[k] = max(0, base[k]+change/memory*excess)
			mean[k] += weight * (m.rates[k] - mean[k])
		}
		done = max(float64(i)/updates, float64(m.work)/maxWork)
	}
	copy(m.rates, mean)
	return true
}

// evaluate has each train take its cheapest run. It notes the loads, and returns what the
// trains pay less all tolls. With a step of 1 and no grace, that is a bound.
func (m *market) evaluate(ctx context.Context) float64 {
	const roundingError = 1e-10
	tolls, paid := m.settle(), 0.0
	clear(m.loads)
	for i := 0; i < len(m.trains) && ctx.Err() == nil; i++ {
		paid += m.send(&m.trains[i])
	}
	return paid - tolls - roundingError*(paid+tolls)
}

// send returns the least that a train pays. A run outside its windows costs more than its
// budget, so that grows until the cheapest run within them is within it too.
func (m *market) send(t *train) float64 {
	const room = 1.15
	for t.span <= maxSpan {
		cost, last := m.cheapest(t)
		if cost <= t.budget {
			if last.op >= 0 {
				m.load(t, last, m.loads)
			}
			if enough := room*cost + m.unit*float64(m.period); room*enough < t.budget {
				t.afford(enough)
			}
			return cost
		}
		budget := t.budget
		if t.afford(room * min(cost, 2*budget)); budget > m.ceiling || t.span > maxSpan {
			t.afford(budget)
			return budget
		}
	}
	return 0
}
