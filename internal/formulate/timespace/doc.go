// Package timespace is the engine of the models in formulate/pathpacking, which
// the corridor cuts and solvers share. Numbers in brackets are those of Cacchiani,
// Caprara and Toth, "A column generation approach to train timetabling on a
// corridor", 2008.
//
// A [Graph] has a node for each time at which a train may leave a station, and a
// timetable of one train is a [Path] through it. [Paths] is the set-packing
// model with a binary for each path, and [Arcs] the compact model with a binary
// for each node. Both keep trains apart by rows that are each a [Clique].
package timespace
