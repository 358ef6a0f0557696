// Package linedive holds the methods of Martin-Iradi and Ropke, "A
// column-generation-based matheuristic for periodic train timetabling with
// integrated passenger routing", on the model of package linepacking:
// dive-cut-and-price, a large-neighbourhood search and a random iterative
// method that are built on it, and the bounds of its root.
package linedive
