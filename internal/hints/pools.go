package hints

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/validinequalities"
	"github.com/railmilp/railmilp/writers"
)

func (p *Plan) fillPools(cuts []validinequalities.Family) {
	m := p.f.Model
	if !p.request.Lazy && !p.request.UserCuts {
		return
	}
	poolOf, isCut := p.poolsByFamily(cuts)
	family := func(r milp.Row) string {
		f, _ := m.RowFamily(r)
		return m.FamilyName(f)
	}
	splitRanges(m, func(r milp.Row) bool { return poolOf[family(r)] != writers.Ordinary })
	wanted := make([]writers.Pool, m.NumRows())
	for r := range wanted {
		wanted[r] = poolOf[family(milp.Row(r))]
	}
	p.Pools = writers.FitPools(m, wanted)

	var counts [writers.Lazy + 1]int
	stay := map[string]bool{}
	for r, pool := range p.Pools {
		if counts[pool]++; pool == writers.Ordinary && isCut[family(milp.Row(r))] {
			stay[family(milp.Row(r))] = true
		}
	}
	if p.request.Lazy {
		note := fmt.Sprintf("lazy constraints: %d rows that keep trains apart", counts[writers.Lazy])
		if len(m.Indicators) > 0 {
			note += "; an indicator row cannot be lazy"
		}
		p.Notes = append(p.Notes, note)
	}
	if p.request.UserCuts {
		note := fmt.Sprintf("user cuts: %d rows", counts[writers.UserCut])
		if len(stay) > 0 {
			note += "; the rows of " + strings.Join(slices.Sorted(maps.Keys(stay)), ", ") + " stay ordinary, since they may cut off integer solutions of the rest"
		}
		p.Notes = append(p.Notes, note)
	}
	if counts[writers.Ordinary] < len(p.Pools) {
		p.Notes = append(p.Notes, writers.PoolReaders)
	}
	if counts[writers.Lazy] > 0 {
		p.Notes = append(p.Notes, "In CPLEX, set mip strategy heuristiceffort 0: the heuristics of 22.2 can return a solution that breaks lazy constraints.")
	}
}

// poolsByFamily returns the pool of each family of rows, and which are cuts.
func (p *Plan) poolsByFamily(cuts []validinequalities.Family) (poolOf map[string]writers.Pool, isCut map[string]bool) {
	poolOf, isCut = map[string]writers.Pool{}, map[string]bool{}
	for _, c := range cuts {
		name := c.RowFamily() // a clique holds for all paths that have no conflict
		if isCut[name] = true; p.request.UserCuts && (c.Cliques != nil || slices.Contains(p.f.Implied, name)) {
			poolOf[name] = writers.UserCut
		}
	}
	for _, name := range p.f.Conflicts { // a cut family among them is one that the model needs
		if poolOf[name], isCut[name] = writers.Ordinary, false; p.request.Lazy {
			poolOf[name] = writers.Lazy
		}
	}
	return poolOf, isCut
}

// splitRanges leaves each chosen two-sided row its lower side, and appends one of
// the same name for the upper.
func splitRanges(m *milp.Model, chosen func(milp.Row) bool) {
	for r := range milp.Row(m.NumRows()) {
		if width := m.RowUpper[r] - m.RowLower[r]; width <= 0 || math.IsInf(width, 0) || !chosen(r) {
			continue
		}
		cols, coefs := m.Terms(r)
		terms := make([]milp.Term, len(cols))
		for i, c := range cols {
			terms[i] = milp.Term{Col: c, Coef: coefs[i]}
		}
		family, key := m.RowFamily(r)
		m.AtMost(family, key, m.RowUpper[r], terms...)
		m.RowUpper[r] = math.Inf(1)
	}
}
