// Package procgroup ties programs, and all that they start, to the life of this
// process: they end when it does, even if it is killed.
package procgroup
