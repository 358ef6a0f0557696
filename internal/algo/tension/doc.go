// Package tension finds the cheapest integer times under difference
// constraints t[to] − t[from] ≥ gap, of which some are hard and the others may
// be broken at a price a second.
//
// This minimum-cost tension problem is the dual of a minimum-cost flow, in
// which each constraint is an arc and its price the arc's capacity. The package
// keeps both sides: flow runs only on constraints that bind or are broken, and
// a broken one is full. It restores that by successive shortest paths, which
// never pass through the origin, so that a change costs only as much as the
// part of the network that it moves.
package tension
