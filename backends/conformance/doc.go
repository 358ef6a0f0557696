// Package conformance is the suite of tests that every backend passes. A new
// backend runs it from one test:
//
//	func TestConformance(t *testing.T) { conformance.Run(t, myBackend) }
//
// The suite asks only for the features that a backend claims.
package conformance
