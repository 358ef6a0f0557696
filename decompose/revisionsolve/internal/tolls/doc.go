// Package tolls bounds the cost of a revision problem by Lagrangian relaxation.
//
// A row names some times and places of which at most one train can take any, such as
// all entries to a track within a headway. Each row charges a toll, and each train takes
// its cheapest path as if it were alone. What the trains pay, less each toll once, is a
// bound whatever the tolls. The best tolls are the duals of a linear program that mixes
// the paths of each train, whose rows and paths are added as they are needed.
//
// Connections are left out, and so is each work but for the time that it takes wherever
// it starts. That only lowers the bound.
package tolls
