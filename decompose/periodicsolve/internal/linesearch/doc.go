// Package linesearch finds periodic timetables without an LP.
//
// A move takes out a few lines, or shifts them, and puts each back along the
// shortest path of its line graph: the best times, dwells and lanes for the
// passengers as they travel now. A line that finds no room pushes others out,
// which are put back in turn. Passengers then choose their journeys afresh, and
// simulated annealing decides whether the move stays.
package linesearch
