// Package periodic is the clock-face timetabling problem: given a line plan and
// passenger demand, find the timetable that repeats each period and has the
// shortest journeys.
//
// It holds the file format, its validation, and the Check of a timetable. Version
// 2 of the format adds a planner's own rules; see [Problem.Rules].
package periodic
