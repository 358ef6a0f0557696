// Package linesearch finds periodic timetables without an LP.
//
// A move takes out a few lines, or shifts them, and puts each back along the
// shortest path of its line graph: the best times, dwells and lanes for the
// passengers as they travel now. A line that finds no room pushes others out,
// which are put back in turn. Passengers then choose their journeys afresh, and
// simulated annealing decides whether the move stays.
//
// A line that breaks a connection or overfills a station also pushes others out, and
// its graph has no node outside its departure windows. Only the journeys that a move
// has touched are routed again. On a large network, moves are judged as if passengers
// kept their routes, and the routing catches up now and then.
package linesearch
