// Package clash is an exact search for revision problems that branches only
// where a timetable breaks a rule.
//
// It keeps the cheapest timetable under the decisions made so far, which is a
// lower bound, and in which only the trains that a decision touches leave their
// plan. Where two visits clash, one must go first, take another track or be
// cancelled; these remedies form a clause, made when it is first needed. So do those
// of a missed connection, and of a duration that does not fit a speed restriction. A
// dead end is a cycle of orders, or a cost that reaches the cutoff. The flow of
// [tension.Network] says which decisions it rests on, and the search learns a clause
// from them, as a SAT solver does.
package clash
