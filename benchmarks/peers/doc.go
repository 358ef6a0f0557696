// Package peers holds other tools' ways to solve our problems and write our models,
// for campaigns to measure against. It has no Go code but the tests that keep
// those comparisons fair.
package peers
