// Package anneal moves through the timetables of a periodic graph whose arcs have
// weights, mainly by two large moves.
//
// One gives a block, which is mostly a train's whole run, its best times against
// all else, by dynamic programming on a tree. The other shifts a cluster of blocks
// round the clock, as the modulo network simplex shifts one side of a cut. Both
// price every shift at once and draw one, the cheaper the likelier, so that a
// caller can anneal by lowering the temperature.
package anneal
