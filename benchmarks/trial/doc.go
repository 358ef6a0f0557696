// Package trial judges a modeller's own inequalities: whether every timetable keeps them,
// or at least some optimum, and what they do to the bound and the search. It is the
// library behind `railmilp try`.
package trial
