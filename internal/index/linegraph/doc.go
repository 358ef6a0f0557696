// Package linegraph indexes a line plan as graphs whose paths are timetables, for
// formulate/linepacking and the periodic solvers. Sections and numbers in brackets
// are those of Martin-Iradi and Ropke, "A column-generation-based matheuristic for
// periodic train timetabling with integrated passenger routing".
//
// A [Column] is a [Path] through a [Graph], [Costs] finds the cheapest, and a
// [Row] counts the departures of paths that exclude each other.
package linegraph
