// Package linegraph is the engine of the model in formulate/linepacking, which
// the periodic solvers share. Sections and numbers in brackets are those of
// Martin-Iradi and Ropke, "A column-generation-based matheuristic for periodic
// train timetabling with integrated passenger routing".
//
// A column is a [Path] through a [Graph], and [Costs] finds the cheapest. A
// [Separator] finds the packing rows, and [Benders] adds passenger time. [Build]
// writes the model over a pool of paths.
package linegraph
