// Package testproblems makes and reads problems for tests, and solves small ones
// by enumeration, with no code of any solver.
package testproblems
