package eventbased

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// sampleNonzeros is how much of its pairs a model that is too large has counted
// before the rest is guessed. That takes milliseconds.
const sampleNonzeros = 1_000_000

// findPairs lists the pairs, without literals, and estimates the model's size as it
// goes. It refuses a model that is too large, and otherwise makes room for it.
func (m *Model) findPairs(ctx context.Context) error {
	var ofPairs milp.Size
	var sharings [][2]disjunctive.Choice
	var found [][]Pair
	m.firstPair = make([]int32, len(m.Stays)+1)
	for a, pairs := range m.rivals() {
		for _, pair := range pairs {
			sharings = m.sharings(sharings[:0], pair.A, pair.B)
			m.countPair(&ofPairs, pair, sharings)
		}
		found, m.firstPair[a+1] = append(found, slices.Clone(pairs)), m.firstPair[a]+int32(len(pairs))
		if ofPairs.Nonzeros > sampleNonzeros && m.CheckSize(m.estimate(ofPairs, 1)) != nil {
			share := float64(a+1) / float64(len(m.Stays))
			return m.CheckSize(m.estimate(ofPairs, share*(2-share))) // earlier stays have more later rivals
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	size := m.estimate(ofPairs, 1)
	if err := m.CheckSize(size); err != nil {
		return err
	}
	// Ranks and trains' totals may come too, and one column past the room would copy them all.
	size.Columns += len(m.Program.Events) + len(m.Program.Trains)
	m.Pairs = slices.Concat(found...)
	if slices.ContainsFunc(m.Stays, func(s Stay) bool { return s.Begin == s.End }) { // rows (36) and (37)
		size.Rows, size.Nonzeros = size.Rows+2*len(m.Pairs), size.Nonzeros+4*len(m.Pairs)
	}
	m.MILP.Grow(size)
	return nil
}

// estimate returns about the size of the model, given that of a share of its pairs.
func (m *Model) estimate(ofPairs milp.Size, share float64) milp.Size {
	p := m.Program
	rows := len(p.Decisions) + len(p.Arcs) + len(p.Costs)
	all := func(n int) int { return int(float64(n) / share) }
	return milp.Size{
		Rows:     rows + all(ofPairs.Rows),
		Columns:  len(p.Events) + len(p.Choices) + len(p.Costs) + all(ofPairs.Columns),
		Nonzeros: 3*rows + all(ofPairs.Nonzeros),
	}
}

// countPair adds about what a pair takes to a size.
func (m *Model) countPair(size *milp.Size, pair Pair, sharings [][2]disjunctive.Choice) {
	rows := 2
	if a, b := &m.Stays[pair.A], &m.Stays[pair.B]; a.ties() || a.inStreamOf(b) {
		rows += 2 // of ranks, or of the headway at the end
	}
	size.Rows, size.Columns, size.Nonzeros = size.Rows+rows, size.Columns+1, size.Nonzeros+3*rows
	if sharings[0] != [2]disjunctive.Choice{disjunctive.Always, disjunctive.Always} { // λ, with rows (33) and (26)
		size.Rows, size.Columns, size.Nonzeros = size.Rows+len(sharings)+1, size.Columns+1, size.Nonzeros+4*len(sharings)+2
	}
}

// CheckSize refuses a size that is over the limit of the model's options.
func (m *Model) CheckSize(size milp.Size) error {
	advice := "use fewer trains (generate subset), --max-deviation or --cuts none"
	if !m.sharp() {
		advice = "use --big-m cutoff, fewer trains (generate subset) or --max-deviation"
	}
	return formulate.CheckSize(size, m.opts.MaxNonzeros, advice)
}
