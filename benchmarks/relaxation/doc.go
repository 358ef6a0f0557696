// Package relaxation shows the point at which a model's LP relaxation is optimal: where
// trains clash in it, the rows that allow that, and the valid inequalities that would
// cut it off. It is the library behind `railmilp relax`.
package relaxation
