// Package explain says why a dispatch or revision problem has no timetable, in the
// terms of its own file: a few trains, the few rules that they cannot all keep, and
// by how many seconds each rule falls short.
//
// It knows no solver. It leaves out trains and waives rules for as long as a solver
// that it is given still proves the rest impossible, and then eases each rule that is
// left until there is a timetable.
package explain
