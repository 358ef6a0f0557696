// Package replan re-plans dispatch and revision problems from an old plan, and
// minimises other objectives than their cost, one after another.
//
// It has no solver of its own. Each question that it asks, such as "is there a
// timetable as cheap as the best in which no train is over five minutes late?", is
// a derived problem of the same kind, which any method solves unchanged. Every answer
// is mapped back and judged by [Task.Check], which knows nothing of the derivation.
//
// # Derived dispatch problems
//
// A train begins where it stands. Its earlier operations stay only while they keep a
// resource closed or are in a connection. Delays and a limit on delay become start_lb
// and start_ub. To count trains, each gets a free branch of its routes, on which it
// keeps the plan or is on time, and one with a price. Earlier levels get weights that
// outweigh the later.
//
// # Derived revision problems
//
// The past is windows of one second, with tracks that are held. Delays and their limit
// are windows too. Trains are counted by implicit hitting sets: hold all trains but a
// few; if that is too dear, find a small set that cannot all be held; release one of
// every such set.
//
// # Both
//
// The least greatest delay is found by bisection on the limit. At the end, the plan's
// choices and times are assumed one after another in the SMT engine, with the cost held.
package replan
