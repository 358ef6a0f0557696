// Package groups proves bounds on a dispatch problem by solving groups of its
// trains apart.
//
// Trains cost no less among others than with the track to themselves, so the
// optima of disjoint groups add up to a lower bound. Groups start as single
// trains and merge where one delays another in the best known solution. If a
// group's own optimum is cheaper than its share of that solution, it is put in:
// that either gives a better solution, or shows whom the group must merge with.
// Once no group is cheaper alone, the solution is optimal. In a day's timetable
// most trains never affect each other, so the groups stay small.
//
// Multi-agent path finding knows the idea as independence detection.
package groups
