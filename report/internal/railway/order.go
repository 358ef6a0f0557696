package railway

import "slices"

// MergeRoutes puts the places of some routes in one order that keeps neighbours
// close: each comes after the one before it on the longest route that has it.
func MergeRoutes(routes [][]string) []string {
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
