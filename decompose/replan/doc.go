// Package replan re-plans dispatch and revision problems from an old plan, and
// minimises other objectives than their cost, one after another.
//
// It has no solver of its own. Each question that it asks, such as "is there a
// timetable as cheap as the best in which no train is over five minutes late?", is
// a derived problem of the same kind, which any method solves unchanged. Every answer
// is mapped back and judged by [Task.Check], which knows nothing of the derivation.
package replan
