// Package revision is the problem of changing a timetable on a line, so that
// extra trains and maintenance works fit in and no two trains conflict.
//
// A train is a list of events, each the time that it spends on one track of one
// section. Existing trains are fixed or movable. The cost is their deviation
// from the plan, their changes of track, and the travel time of the extra
// trains. The problem is that of Khoshniyat and Törnquist Krasemann, "Analysis
// of Strengths and Weaknesses of a MILP Model for Revising Railway Traffic
// Timetables" (2017).
//
// Version 2 of the format adds a planner's own rules: a train's weight, greatest
// delay and price of cancelling, single fixed trains, limits on waiting, speed
// restrictions, and connections. [Problem.Rules] lists those in use.
package revision
