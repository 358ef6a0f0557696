// Package catalog finds the backends by name, and says how to get a solver that
// is not installed. Its table is the one list of the values of --backend.
package catalog
