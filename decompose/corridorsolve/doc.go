// Package corridorsolve holds the native solvers of corridor problems.
//
// [Colgen], [Dive] and [BranchPrice] are the methods of Cacchiani, Caprara and
// Toth, "A column generation approach to train timetabling on a corridor", 2008,
// and need an LP solver. [Lagrangian] is the method that they compare with, and
// [Anneal] a search by ejection chains; these need none. [Auto] combines them.
//
// Each posts what it finds on a board, and returns when it is done or its
// context ends, which is no error.
package corridorsolve
