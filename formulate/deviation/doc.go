// Package deviation is the discrete-deviation model of Leutwiler and Corman,
// "Set covering heuristics in a Benders decomposition for railway timetabling"
// (2023), and the terms and steps that it shares with their Benders scheme.
//
// To build the model, [Limit] a program to a [Grid] and call [Build].
package deviation
