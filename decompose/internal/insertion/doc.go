// Package insertion builds a first timetable in milliseconds, with no solver, by
// putting in one train after another along a shortest path through the gaps that
// the others leave.
package insertion
