package tubes

import (
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/milp"
)

// Notation states the model of [Relaxation.Model] in mathematics.
func Notation() milp.Notation {
	d, plain := milp.Define, pathpacking.BigMNotation()
	return milp.Notation{
		Sets: append(plain.Sets,
			d("n", "Tubes: sets of a train's paths that have one stretch μ[n], and have waited from least[n, i] to most[n, i] steps of it on leaving station i.")),
		Objective: "max  Σ[j, n, s] (π[j] − α[j] |s| − γ[j] μ[n]) cell[j, n, s]",
		Columns: []milp.Definition{
			d("cell[j, n, s]", "Train j has the shift s and a path of its tube n.", "cell"),
			d("tube[j, n]", "It has a path of that tube.", "tube"),
			d("runs[j]", "It is not cancelled.", "runs"),
			d("o[j, i]", "The offset at which it leaves station i, or 0 if it is cancelled.", "offset"),
			d("z[j, k, i]", "Both trains run, and j leaves station i before k.", "ahead"),
			d("time[j, i]", "Its departure in seconds, or at the last station its arrival.", "time"),
		},
		Rows: slices.Concat([]milp.Definition{
			d("tube[j, n] = Σ[s] cell[j, n, s]", "A train in a tube has one shift.", "one_shift"),
			d("runs[j] = Σ[n] tube[j, n]", "A train that runs has one tube.", "one_tube"),
			d("o[j, first] = Σ[n, s] s cell[j, n, s]", "Its first offset is its shift.", "shifted"),
			d("Σ[n] least[n, i] tube[j, n] ≤ o[j, i] − o[j, first] ≤ Σ[n] most[n, i] tube[j, n]", "It stays within its tube.", "least", "most"),
			d("time[j, i] = ideal[j, i] + step o[j, i]", "Its times follow from its offsets.", "when"),
		}, slices.DeleteFunc(plain.Rows, func(row milp.Definition) bool {
			return !slices.Contains([]string{"dwell", "one_order", "follow"}, row.Families[0])
		}), []milp.Definition{
			d("Σ[(j, n, s) ∈ K] cell[j, n, s] ≤ 1,  for a set K of cells that all conflict",
				"A train has one cell, and any two trains here would conflict whichever paths of their tubes they took.", journey),
		}),
	}
}

// journey names the rows of the cliques.
const journey = "journey"

// keying says what the key of a column or a row holds.
type keying int

const (
	byTrain keying = iota // a train
	byTube                // a train and a number
	byCell                // a train, the place of a tube and a shift
	byCall                // a train and a station
	byLegs                // two legs on a segment, and how often they have met before round the clock
)

// family returns the family of a name, which it registers on first use.
func (m *model) family(name string, keys keying) milp.Family {
	if m.families[name] != 0 {
		return m.families[name]
	}
	g := m.g
	meaning := func(key milp.Key) formulate.Meaning {
		p := g.Problem
		switch keys {
		case byCall:
			return formulate.Meaning{Train: p.Trains[key[0]].ID, Place: p.Stations[key[1]].ID}
		case byLegs:
			a, b := &g.Legs[key[0]], &g.Legs[key[1]]
			return formulate.Meaning{Train: p.Trains[a.Train].ID, OtherTrain: p.Trains[b.Train].ID, Place: p.Stations[a.Segment].ID}
		default:
			return formulate.Meaning{Train: p.Trains[key[0]].ID}
		}
	}
	m.meanings[name], m.families[name] = meaning, m.NewFamily(name, func(dst []byte, key milp.Key) []byte {
		about := meaning(key)
		dst = append(dst, about.Train...)
		for _, word := range [...]string{about.OtherTrain, about.Place} {
			if word != "" {
				dst = append(append(dst, ','), word...)
			}
		}
		if keys == byTube || keys == byCell {
			dst = strconv.AppendInt(append(dst, ','), int64(key[1]), 10)
		}
		if keys == byCell || keys == byLegs && key[2] > 0 {
			dst = strconv.AppendInt(append(dst, ','), int64(key[2]), 10)
		}
		return dst
	})
	return m.families[name]
}
