package outline

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/unionfind"
)

// survey looks at how the optima of the groups clash, and lists the moves that could settle
// that. It keeps those that are under way. There is none if the outline is solved.
func (pr *prover) survey() error {
	frictions, orders := pr.combine()
	if pr.whole.halted {
		return nil
	}
	var moves []*move
	listed, earlier := moveSet{}, moveSet{}
	for _, m := range pr.moves {
		earlier.intern(m)
	}
	add := func(m *move) {
		if len(m.old) < 2 {
			return
		}
		if m.train < 0 {
			m.old = slices.SortedFunc(slices.Values(m.old), func(a, b *group) int { return cmp.Compare(a.trains[0], b.trains[0]) })
		}
		if same := listed.intern(m); same != m {
			same.weight = max(same.weight, m.weight)
		} else {
			moves = append(moves, m)
		}
	}
	for _, f := range slices.Concat(frictions, pr.clusters(frictions), pr.stars(frictions)) {
		add(&move{old: f.groups, train: -1, weight: f.cost})
		for _, t := range f.trains {
			for _, g := range f.groups {
				if giver := pr.groupOf[t]; giver != g && len(giver.trains) > 1 && giver.work+g.work >= smallTree {
					add(&move{old: []*group{giver, g}, train: t, weight: f.cost})
				}
			}
		}
	}
	if len(moves) == 0 && len(frictions) > 0 {
		add(&move{old: pr.groups(), train: -1, weight: pr.typical})
	}
	for i, m := range moves {
		if same := earlier.intern(m); same != m {
			moves[i], same.weight = same, m.weight
		} else if m.train < 0 {
			pr.beginMerge(m)
		} else {
			pr.beginTransfer(m)
		}
	}
	pr.moves = moves
	if pr.tangled {
		return nil
	}
	_, _, err := pr.complete(pr.whole, pr.board, orders, slice)
	return err
}

// clusters returns a friction for each set of groups that frictions connect.
func (pr *prover) clusters(frictions []friction) []friction {
	connected, clusters := unionfind.New[int32](pr.trains), make([]friction, pr.trains)
	for _, f := range frictions {
		for _, g := range f.groups {
			connected[connected.Find(g.trains[0])] = connected.Find(f.groups[0].trains[0])
		}
	}
	for _, f := range frictions {
		cluster := &clusters[connected.Find(f.groups[0].trains[0])]
		cluster.cost = max(cluster.cost, f.cost)
	}
	for _, g := range pr.groups() {
		cluster := &clusters[connected.Find(g.trains[0])]
		cluster.groups = append(cluster.groups, g)
	}
	return clusters
}

// stars returns for each hard group one friction with all the easy ones around it, so
// that it need not be solved again for each.
func (pr *prover) stars(frictions []friction) (stars []friction) {
	const easier = 32
	for _, g := range pr.groups() {
		if g.work < smallTree {
			continue
		}
		var star friction
		for _, f := range frictions {
			if slices.Contains(f.groups, g) && !slices.ContainsFunc(f.groups, func(h *group) bool { return h != g && h.work > g.work/easier }) {
				star.add(f.groups...)
				star.cost = min(star.cost+f.cost, maxCost)
			}
		}
		stars = append(stars, star)
	}
	return stars
}
