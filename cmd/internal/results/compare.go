package results

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

// duel compares an entry's runs with a baseline's, on the problems that both
// have run. Each problem counts once, however many seeds either has.
type duel struct {
	shift        float64
	ours, theirs [][]run
}

func newDuel(runs []run, baseline string, shift float64) duel {
	d := duel{shift: shift}
	for _, ours := range byProblem(runs) {
		if theirs := ofEntry(ours[0].subject.runs, baseline); theirs != nil && theirs[0].Task == ours[0].Task {
			d.ours, d.theirs = append(d.ours, ours), append(d.theirs, theirs)
		}
	}
	return d
}

func meanTime(runs []run, shift float64) float64 {
	return shiftedMean(measured(runs, run.time), shift)
}

// speedUp is the baseline's shifted geometric mean time over the entry's.
func (d duel) speedUp() float64 {
	var ours, theirs []float64
	for i := range d.ours {
		ours, theirs = append(ours, meanTime(d.ours[i], d.shift)), append(theirs, meanTime(d.theirs[i], d.shift))
	}
	return shiftedMean(theirs, d.shift) / shiftedMean(ours, d.shift)
}

// score counts the problems on which the entry's objective is better, the same
// and worse. The larger share of seeds with a solution wins, and then the
// better mean.
func (d duel) score() (won, tied, lost int) {
	for i, runs := range d.ours {
		if runs[0].Task != campaign.Solve {
			continue
		}
		ours, theirs := measured(runs, run.objective), measured(d.theirs[i], run.objective)
		switch lead := cmp.Compare(len(ours)*len(d.theirs[i]), len(theirs)*len(runs)); {
		case lead == 0 && (ours == nil || campaign.Same(mean(ours), mean(theirs))):
			tied++
		case lead > 0, lead == 0 && runs[0].subject.goal.Better(mean(ours), mean(theirs)):
			won++
		default:
			lost++
		}
	}
	return won, tied, lost
}

// correlation is Pearson's, over the problems, between a stat of the entry and
// the logarithm of its speed-up.
func (d duel) correlation(key string) float64 {
	var stats, gains []float64
	for i, ours := range d.ours {
		if value := mean(measured(ours, func(r run) float64 { return r.stat(key) })); !math.IsNaN(value) {
			stats = append(stats, value)
			gains = append(gains, math.Log(meanTime(d.theirs[i], d.shift)/meanTime(ours, d.shift)))
		}
	}
	if len(stats) < 3 {
		return math.NaN()
	}
	return stat.Correlation(stats, gains, nil)
}
