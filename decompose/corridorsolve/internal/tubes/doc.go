// Package tubes bounds the profit of a corridor by cliques over whole journeys that
// know where a train waits.
//
// A tube is a set of paths of one train: those of one stretch whose waiting lies within
// bounds on each leg. A cell is a tube at one shift. Every useful path lies in a cell, so
//
//	max Σ profit(c) x(c)
//	Σ x(c) over the cells of a train ≤ 1
//	Σ x(c) over cells of which any two conflict, whichever of their paths are taken, ≤ 1
//
// is a relaxation. At first a train has one tube for each stretch, and the cells are the
// variants of package pathpacking. That is weak where trains overtake, since a train which
// may spend five minutes anywhere can let each other train pass at a different station. So the
// tubes that the LP uses are split, first by the station at which the train can be passed.
//
// The LP needs no solver. Its dual is smoothed by a temperature, and minimised one
// multiplier at a time. Any multipliers give a valid bound.
package tubes
