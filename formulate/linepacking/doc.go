// Package linepacking is the set-packing model of a periodic timetable from
// Martin-Iradi and Ropke, "A column-generation-based matheuristic for periodic
// train timetabling with integrated passenger routing". Numbers in brackets
// are that paper's.
//
// A binary λ(q) stands for a path q: the times of all trains of a line or, without
// symmetry, of one direction. The model picks one path for each, at the least
// total train time:
//
//	min Σ c(q) λ(q)                                        (1)
//	Σ λ(q) over the paths of a line = 1    for each line   (2)
//	Σ λ(q) over paths that all clash ≤ 1                   (4) to (9)
//
// It has no rows for platform counts, departures or connections, and refuses a
// problem that has them.
//
// [Build] takes the paths from timetables, and [BuildPaths] takes any. For paths
// from column generation, call the root package's Formulate with the model
// "lines". docs/periodic.md gives every row beside its code.
package linepacking
