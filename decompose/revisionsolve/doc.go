// Package revisionsolve solves revision problems without a MILP solver.
//
// An insertion heuristic builds a first timetable, a large-neighbourhood search
// improves it, and an exact search proves bounds, optimality or infeasibility.
// All three branch only where trains clash, so their work depends on how many
// trains a change touches, and hardly on the size of the timetable.
//
// Where that is many trains, tolls on the tracks give the bound, and show annealing
// where to start.
package revisionsolve
