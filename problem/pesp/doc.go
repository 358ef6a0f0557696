// Package pesp holds the periodic event scheduling problem of Serafini and
// Ukovich (1989), in the form in which research exchanges it: a network of
// events, which each get a time in the period, and of activities, which limit
// the time from one event to another.
//
// It reads the files of the libraries PESPlib and TimPassLib as they are.
package pesp
