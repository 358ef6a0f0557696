// Package pathpacking formulates a corridor problem on its time-space graph,
// after Cacchiani, Caprara and Toth, "A column generation approach to train
// timetabling on a corridor", 2008. Numbers in brackets are that paper's.
//
// A [Graph] has a node for each time at which a train may leave a station, and a
// timetable of one train is a [Path] P through it. [AllPaths] and [Paths] are the
// set-packing model, with a binary x(P) for each path:
//
//	max Σ profit(P) x(P)                                    (1)
//	Σ x(P) over the paths of a train ≤ 1   for each train   (2)
//	Σ x(P) over paths that all conflict ≤ 1                 (5)
//
// [Arcs] is the equivalent compact model, with a binary for each node.
//
// These functions give only the rows that define feasibility. The graph's methods
// of the same names also take cuts: each is a [Clique] of nodes, from a [Family].
// docs/corridor.md gives every row beside its code.
package pathpacking
