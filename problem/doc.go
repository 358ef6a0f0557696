// Package problem holds what all kinds of problem have in common. Each
// kind has a package below it with its types, its reader and its Check.
package problem
