package corridorsolve

import (
	"context"
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// relaxation is the Lagrangian relaxation of the cliques. With a multiplier
// λ(c) ≥ 0 for each, and each node priced at the sum over the cliques that hold it,
//
//	Σ λ(c) + Σ over trains, max{absent, best profit − prices of a path}
//
// bounds the profit. Cliques join as the average of recent paths violates them.
type relaxation struct {
	g          *pathpacking.Graph
	separators []pathpacking.Separator
	rows       []relaxed
	held       map[uint64]bool
	// prices and flow, the average of recent paths, are by node.
	prices, flow []float64
	// node is each owner's on the last best paths, or −1.
	node []int32
	// worth is each train's part of the last bound.
	worth  []float64
	pricer pathFinder

	// bound is the best so far, and best holds the cliques with its multipliers.
	bound float64
	best  []priced
	// history holds the bound after each round, and work counts the nodes and
	// spans visited.
	history      []float64
	rounds, work int
}

type priced struct {
	pathpacking.Clique
	multiplier float64
}

type relaxed struct {
	priced
	// level is the multiplier where it is positive. It may sink below 0, so that
	// a slack row is not lifted by every chance violation.
	level, mean float64
}

const (
	// stepsPerRound is the number of subgradient steps between separations.
	stepsPerRound = 30
	// sink is the number of steps by which a level may sink below 0.
	sink = 8
)

func newRelaxation(g *pathpacking.Graph, families []pathpacking.Family) *relaxation {
	return &relaxation{
		g: g, separators: newSeparation(g, families).all(), held: map[uint64]bool{}, bound: math.Inf(1),
		prices: make([]float64, g.Nodes+1), flow: make([]float64, g.Nodes),
		node: make([]int32, len(g.Legs)+len(g.Trains)), worth: make([]float64, len(g.Trains)),
	}
}

// round takes subgradient steps, shorter than those of the round before. It tries
// the mean of their multipliers, which is far better than any one of them, and
// then renews the cliques.
func (r *relaxation) round(ctx context.Context) {
	size := unit(r.g) / 100 / (1 + float64(r.rounds)/10)
	for n := range r.flow {
		r.flow[n] /= 2
	}
	for range stepsPerRound {
		if ctx.Err() != nil {
			return
		}
		r.evaluate()
		for _, n := range r.node {
			if n >= 0 {
				r.flow[n] += 0.5 / stepsPerRound
			}
		}
		r.step(size)
	}
	for i := range r.rows {
		row := &r.rows[i]
		row.multiplier, row.mean = row.mean, 0
	}
	if bound := r.evaluate(); bound < r.bound {
		r.bound, r.best = bound, nil
		for _, row := range r.rows {
			if row.multiplier > 0 {
				r.best = append(r.best, row.priced)
			}
		}
	}
	r.rounds, r.history = r.rounds+1, append(r.history, r.bound)
	r.renew(ctx, size)
}

// stalled reports whether the second half of the rounds has closed less than a
// share of the gap to a profit, which may be −∞.
func (r *relaxation) stalled(profit, share float64) bool {
	return stalled(r.history, max(profit, r.g.Floor), share)
}

// stalled is that for the bounds after each round, and a finite profit.
func stalled(history []float64, profit, share float64) bool {
	n := len(history)
	return n >= 40 && history[n/2]-history[n-1] <= share*(history[n-1]-profit)
}

// evaluate finds each train's best path at the multipliers, and returns the bound.
func (r *relaxation) evaluate() float64 {
	bound := 0.0
	r.work += r.g.Nodes
	clear(r.prices)
	for i := range r.rows {
		if row := &r.rows[i]; row.multiplier > 0 {
			bound += row.multiplier
			mark(r.prices, row.Spans, row.multiplier)
		}
	}
	accumulate(r.prices)
	for j := range r.g.Trains {
		t := &r.g.Trains[j]
		offsets, value := r.pricer.Best(t, r.prices[t.FirstNode:], r.prices[t.Variants.First:], t.Absent)
		legs, variant := r.node[t.FirstLeg:][:t.Legs], &r.node[len(r.g.Legs)+j]
		if offsets == nil {
			for i := range legs {
				legs[i] = -1
			}
			*variant = -1
		} else {
			for i, offset := range offsets {
				legs[i] = int32(r.g.Legs[t.FirstLeg+i].Ideal) + offset
			}
			*variant = int32(t.Variants.Of(offsets))
		}
		r.worth[j] = value
		bound += r.worth[j]
	}
	return bound
}

// mark notes an amount for the nodes of the spans, as differences.
func mark(differences []float64, spans []pathpacking.Span, amount float64) {
	for _, s := range spans {
		differences[s.From] += amount
		differences[s.To] -= amount
	}
}

// accumulate turns differences into prices.
func accumulate(prices []float64) {
	sum := 0.0
	for n, difference := range prices {
		sum += difference
		prices[n] = max(sum, 0)
	}
}

// step moves each multiplier by its clique's excess on the last best paths.
func (r *relaxation) step(size float64) {
	for i := range r.rows {
		row := &r.rows[i]
		excess := -1
		r.work += len(row.Spans)
		for _, s := range row.Spans {
			// From ≤ node < To, in one comparison.
			if uint32(r.node[s.Owner]-s.From) < uint32(s.To-s.From) {
				excess++
			}
		}
		row.level = max(row.level+size*float64(excess), -sink*size)
		row.multiplier = max(row.level, 0)
		row.mean += row.multiplier / stepsPerRound
	}
}

// renew drops the cliques that have had no multiplier for a round, and adds
// those that the average flow violates.
func (r *relaxation) renew(ctx context.Context, size float64) {
	r.rows = slices.DeleteFunc(r.rows, func(row relaxed) bool {
		idle := row.multiplier < size*0.05 && row.level <= 0
		if idle {
			delete(r.held, fingerprint(row.Clique))
		}
		return idle
	})
	for _, separate := range r.separators {
		if ctx.Err() != nil {
			return
		}
		for _, c := range separate(r.flow, 0.03) {
			if key := fingerprint(c); !r.held[key] {
				r.held[key], r.rows = true, append(r.rows, relaxed{priced: priced{Clique: c}})
			}
		}
	}
}

// fingerprint tells cliques apart. A chance match only loses a row.
func fingerprint(c pathpacking.Clique) uint64 {
	hash := fnv.New64a()
	var bytes [8]byte
	for _, s := range c.Spans {
		binary.LittleEndian.PutUint64(bytes[:], uint64(s.From)<<32|uint64(s.To))
		hash.Write(bytes[:])
	}
	return hash.Sum64()
}
