// Package pesp is the exact event model of a periodic timetable, after the
// periodic event scheduling problem of Serafini and Ukovich (1989).
//
// Each leg has an integer departure t, in steps, which rises along its train.
// A rule between two legs holds modulo the period by way of an integer z that
// counts whole turns of the clock. Where there is demand, each trip is a unit
// of flow through the trains, and pays for the dwells and waits on its way.
//
// Nothing is fixed to break symmetry, so every timetable is a solution.
package pesp
