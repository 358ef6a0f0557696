// Package tolls bounds a dispatch problem by Lagrangian relaxation.
//
// Trains may share a resource, but pay a toll for each second that they hold it.
// Each then takes its cheapest run, whatever the others do. In a real timetable no
// second of a resource is paid for twice, so
//
//	cost ≥ Σ trains (cheapest run, with tolls) − Σ resources, seconds (toll)
//
// for any tolls that are not negative. They are raised where trains crowd, and lowered
// where a resource stands idle. This sees queues of many trains, which are too large
// to solve as groups. It needs no solver, and ignores connections.
package tolls
