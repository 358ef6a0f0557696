// Package outline bounds a dispatch problem by branch and bound on its outline.
//
// The outline keeps of each train the events that all its routes pass, with the least
// time between them, and of each station only how many tracks it has. So nobody chooses
// a route, and all that is left to decide is who waits for whom. It is a relaxation, and
// the problem itself if the tracks of each station are alike.
//
// A node of the search has every event as early as the orders decided so far allow. It
// tries each way out of each clash, and shares out the trains' delays among the clashes
// so that none is counted twice. That bounds the cost of all clashes at once.
//
// The optima of disjoint groups of trains add up to a bound. Groups start as single
// trains. Where their optima clash in a way that costs something, they merge, or one
// gives a train to the other.
//
// A group's search is an attempt, made of trees with ever higher limits on the cost. A survey
// finds where the groups' optima clash, and lists the merges and transfers as moves.
//
// The same search improves solutions, by deciding anew the orders of a few trains.
package outline
