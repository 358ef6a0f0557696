// Package corridorsolve solves corridor problems; see [Kind].
//
// The methods colgen, dive and branch-price are those of Cacchiani, Caprara and
// Toth, "A column generation approach to train timetabling on a corridor", 2008,
// and need an LP solver. They compare with lagrangian, and lns is a search by
// ejection chains; these need none. auto combines them with a stronger bound, from
// cliques that know where a train waits, which also gives the model tubes its rows.
package corridorsolve
