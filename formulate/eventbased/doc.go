// Package eventbased is the event-based big-M model of a dispatch or revision
// problem, after Khoshniyat and Törnquist Krasemann, "Analysis of Strengths and
// Weaknesses of a MILP Model for Revising Railway Traffic Timetables" (2017).
// Numbers in brackets are that paper's equations.
//
// It is written against the disjunctive core. Its columns are
//
//	time          t  the time of an event
//	take          x  a track or a step of a route is taken
//	ahead         γ  two trains share a track, in their initial order
//	behind        λ  they share it in the reverse order; an editable model calls this ahead too, with the trains swapped
//	arrives_first ω  the order of two arrivals that may not coincide
//	track_change  y  a train leaves its planned track
//	late, early   d, a  the deviation from a planned time
//	slow          z  travel time beyond the least
//	cost             the sum of a train's weighted deviations
//	past             a step cost is due
//	rank             the order of events at one instant
package eventbased
