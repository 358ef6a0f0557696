package report

import "slices"

// extent is the heights between which something lies. A station's are equal.
type extent struct{ top, bottom float64 }

func (e extent) middle() float64 { return (e.top + e.bottom) / 2 }

// stretch scales distances to a mean of about 1, and lengthens the shortest so
// that the names at their ends stay apart. An unknown distance is 0.
func stretch(distances []float64) []float64 {
	const shortest = 0.6
	total, known := 0.0, 0.0
	for _, x := range distances {
		if x > 0 {
			total, known = total+x, known+1
		}
	}
	scaled := make([]float64, len(distances))
	for i, x := range distances {
		scaled[i] = 1
		if x > 0 {
			scaled[i] = float64(int(1000*max(x*known/total, shortest))) / 1000
		}
	}
	return scaled
}

// median returns that of some numbers, or 0.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// mergeRoutes puts the places of some routes in one order that keeps neighbours
// close: each comes after the one before it on the longest route that has it.
func mergeRoutes(routes [][]string) []string {
	routes = slices.Clone(routes)
	slices.SortStableFunc(routes, func(a, b []string) int { return len(b) - len(a) })
	var order []string
	position := map[string]int{}
	for _, route := range routes {
		shared := slices.DeleteFunc(slices.Clone(route), func(place string) bool { _, known := position[place]; return !known })
		if len(shared) == len(route) {
			continue
		}
		after := len(order) - 1
		if len(shared) > 0 {
			route = slices.Clone(route)
			if position[shared[0]] > position[shared[len(shared)-1]] {
				slices.Reverse(route)
				slices.Reverse(shared)
			}
			after = position[shared[0]] - 1
		}
		added, seen := map[int][]string{}, map[string]bool{}
		for _, place := range route {
			if i, known := position[place]; known {
				after = i
			} else if !seen[place] {
				added[after], seen[place] = append(added[after], place), true
			}
		}
		merged := added[-1]
		for i, place := range order {
			merged = append(append(merged, place), added[i]...)
		}
		order = merged
		for i, place := range order {
			position[place] = i
		}
	}
	return order
}
