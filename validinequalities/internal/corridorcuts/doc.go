// Package corridorcuts holds the families of cliques that strengthen the models
// of a corridor problem. None of them changes the optimum. Numbers in brackets
// are those of Cacchiani, Caprara and Toth, "A column generation approach to
// train timetabling on a corridor", 2008.
package corridorcuts
