package tubes

import (
	"context"
	"math"
)

// dual minimises, over multipliers λ ≥ 0 of the cliques,
//
//	Σ λ + Σ over trains, T log Σ over its cells and its absence, exp(value / T)
//
// where a cell's value is its profit less the multipliers of its cliques. As the temperature
// T falls, that becomes the bound Σ λ + Σ over trains, the best value. A cell's share of its
// train's sum is its flow. Only the active cells, those lately near the best, take part in
// the steps.
type dual struct {
	temperature float64
	// From the last pricing: the bound, each train's best value, and each cell's value.
	last  float64
	worth []float64
	value []float64
	// absent is what each train earns in no cell.
	absent []float64
	// lag is, by cell, by how many temperatures it has lately been below the best.
	lag []float32
	// owner is the train of each tube.
	owner []int32

	// active lists the active cells by train, and weight has exp((value − worth) / T) of each.
	// A cell's place there, or that of the next active one, is in index.
	active, index []int32
	weight        []float64
	// total is the sum of each train's weights, with that of its absence.
	total []float64
}

// group is a train's part of a row's cells, up to end.
type group struct {
	train, end int32
}

const (
	// A cell is active while its lag is below mostLag. That grows by at most ageing at a pricing.
	mostLag, ageing = 8, 0.8
	// A round prices so many times, and after each sweeps the rows so often.
	pricings, sweeps = 2, 15
	// overshoot lengthens the steps, which speeds up a descent along coordinates.
	overshoot = 1.5
)

// grow adds the cells of a new tube.
func (d *dual) grow(train int32) {
	for range stride {
		d.value, d.lag, d.index = append(d.value, 0), append(d.lag, math.MaxFloat32), append(d.index, 0)
	}
	d.owner = append(d.owner, train)
}

// flow returns that of the active cell at a place.
func (d *dual) flow(i int) float64 { return d.weight[i] / d.total[d.owner[d.active[i]/stride]] }

// descend improves the multipliers.
func (r *Relaxation) descend(ctx context.Context) {
	for range pricings {
		r.price()
		for i := range r.rows {
			r.gather(&r.rows[i])
			r.Work += 2*len(r.rows[i].spans) + sweeps*(len(r.rows[i].cells)+50)
		}
		for n := 0; n < sweeps && ctx.Err() == nil; n++ {
			for i := range r.rows {
				r.balance(&r.rows[i])
			}
		}
	}
	for i := range r.rows {
		if r.rows[i].idle++; r.rows[i].multiplier > 0 {
			r.rows[i].idle = 0
		}
	}
}

// price works out the value of every cell and the bound, and chooses the active cells.
func (r *Relaxation) price() {
	clear(r.value)
	r.last, r.active, r.weight = 0, r.active[:0], r.weight[:0]
	for i := range r.rows {
		if w := &r.rows[i]; w.multiplier > 0 {
			r.last += w.multiplier
			for _, s := range w.spans {
				r.value[s.from] += w.multiplier
				r.value[s.to] -= w.multiplier
			}
		}
	}
	for j := range r.trains {
		t := &r.g.Trains[j]
		worth := r.absent[j]
		for _, id := range r.trains[j].tubes {
			u, price := &r.tubes[id], 0.0
			values, first, stretch := r.value[id*stride:][:u.shifts], int(u.first), u.legs.stretch()
			for s := range values {
				price += values[s]
				if values[s] = t.Earns(first+s, first+s+stretch) - price; u.open>>s&1 == 0 {
					values[s] = math.Inf(-1)
				} else if values[s] > worth {
					worth = values[s]
				}
			}
		}
		r.last, r.worth[j] = r.last+worth, worth
		r.activate(j)
	}
	r.Bound, r.Work = min(r.Bound, r.last), r.Work+2*len(r.value)
}

func (r *Relaxation) activate(j int) {
	r.total[j] = math.Exp((r.absent[j] - r.worth[j]) / r.temperature)
	for _, id := range r.trains[j].tubes {
		cell := id * stride
		for end := cell + r.tubes[id].shifts; cell < end; cell++ {
			r.index[cell] = int32(len(r.active))
			below, lag := (r.worth[j]-r.value[cell])/r.temperature, r.lag[cell]+ageing
			if float32(below) < lag {
				lag = float32(below)
			}
			if r.lag[cell] = lag; lag < mostLag {
				weight := math.Exp(-min(below, 200))
				r.active, r.weight, r.total[j] = append(r.active, cell), append(r.weight, weight), r.total[j]+weight
			}
		}
		r.index[cell] = int32(len(r.active))
	}
}

// gather lists a row's active cells.
func (d *dual) gather(w *row) {
	w.cells, w.groups = w.cells[:0], w.groups[:0]
	for _, s := range w.spans {
		from, to := d.index[s.from], d.index[s.to]
		if from == to {
			continue
		}
		for ; from < to; from++ {
			w.cells = append(w.cells, from)
		}
		if j := d.owner[s.from/stride]; len(w.groups) == 0 || w.groups[len(w.groups)-1].train != j {
			w.groups = append(w.groups, group{train: j})
		}
		w.groups[len(w.groups)-1].end = int32(len(w.cells))
	}
}

// balance takes a Newton step of at most one temperature towards the multiplier at
// which a row's flow is 1.
func (d *dual) balance(w *row) {
	var buffer [24]float64
	sums, from, flow, slope := buffer[:0], int32(0), 0.0, 0.0
	for _, g := range w.groups {
		sum := 0.0
		for _, cell := range w.cells[from:g.end] {
			sum += d.weight[cell]
		}
		share := sum / d.total[g.train]
		sums, from, flow, slope = append(sums, sum), g.end, flow+share, slope+share*(1-share)
	}
	multiplier := max(w.multiplier+d.temperature*max(min(overshoot*(flow-1)/max(slope, 0.05), 1), -1), 0)
	// Weights can leave the range of floats while mandatory trains do not fit.
	if multiplier == w.multiplier || math.IsNaN(multiplier) {
		return
	}
	factor := math.Exp((w.multiplier - multiplier) / d.temperature)
	w.multiplier = multiplier
	for _, cell := range w.cells {
		d.weight[cell] *= factor
	}
	for i, g := range w.groups {
		d.total[g.train] += sums[i] * (factor - 1)
	}
}
