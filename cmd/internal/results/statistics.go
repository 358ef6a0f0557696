package results

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// spread is a median and its interval.
type spread struct{ median, low, high float64 }

// spreadOf returns the median of some values, which may be infinite, and its 95 %
// confidence interval from their order alone. Of fewer than nine, that is their range.
func spreadOf(values []float64) spread {
	n := len(values)
	if n == 0 {
		return spread{math.NaN(), math.NaN(), math.NaN()}
	}
	values = slices.Sorted(slices.Values(values))
	below, cut := distuv.Binomial{N: float64(n), P: 0.5}, 0
	for below.CDF(float64(cut+1)) <= 0.025 {
		cut++
	}
	return spread{values[(n-1)/2]/2 + values[n/2]/2, values[cut], values[n-1-cut]}
}

// signedRanks is the result of Wilcoxon's signed-rank test.
type signedRanks struct {
	// below, zero and above count the differences.
	below, zero, above int
	// p is two-sided.
	p float64
	// effect is the rank-biserial correlation: 1 if all differences that are not zero are negative, and -1 if all are positive.
	effect float64
}

// The most differences for which p is exact, without and with ties or zeros among them.
const exactDistinct, exactTied = 50, 13

// wilcoxon tests whether some differences are symmetric about zero. As in SciPy's
// default, zeros are dropped, ties share their mean rank, and a large sample
// takes the normal approximation without a correction for continuity.
func wilcoxon(differences []float64) signedRanks {
	sorted := slices.DeleteFunc(slices.Clone(differences), func(d float64) bool { return d == 0 })
	slices.SortFunc(sorted, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	n := len(sorted)
	result := signedRanks{zero: len(differences) - n, p: 1}
	if n == 0 {
		return result
	}
	ranks := make([]int, n) // doubled, so that they are whole
	positive, ties := 0, 0.0
	for first := 0; first < n; {
		end := first
		for end < n && math.Abs(sorted[end]) == math.Abs(sorted[first]) {
			end++
		}
		for k := first; k < end; k++ {
			if ranks[k] = first + end + 1; sorted[k] > 0 {
				positive, result.above = positive+ranks[k], result.above+1
			}
		}
		t := float64(end - first)
		ties, first = ties+t*t*t-t, end
	}
	total := n * (n + 1)
	result.below, result.effect = n-result.above, float64(total-2*positive)/float64(total)
	if len(differences) <= exactTied || len(differences) <= exactDistinct && ties == 0 && result.zero == 0 {
		result.p = min(1, 2*chanceOfAtMost(ranks, min(positive, total-positive)))
		return result
	}
	variance := (float64(total)*float64(2*n+1) - ties/2) / 24
	z := float64(2*positive-total) / 4 / math.Sqrt(variance)
	result.p = math.Erfc(math.Abs(z) / math.Sqrt2)
	return result
}

// chanceOfAtMost returns the share of the subsets of some ranks whose sum is within a limit.
func chanceOfAtMost(ranks []int, limit int) float64 {
	subsets := slices.Repeat([]float64{1}, limit+1) // with a sum of at most the index
	for _, rank := range ranks {
		for sum := limit; sum >= rank; sum-- {
			subsets[sum] += subsets[sum-rank]
		}
	}
	return math.Ldexp(subsets[limit], -len(ranks))
}

// holm adjusts p-values for their number, so that the chance of any false finding stays within the level.
func holm(p []float64) []float64 {
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(p[i], p[j]) })
	adjusted, least := make([]float64, len(p)), 0.0
	for k, i := range order {
		least = max(least, min(1, float64(len(p)-k)*p[i]))
		adjusted[i] = least
	}
	return adjusted
}
