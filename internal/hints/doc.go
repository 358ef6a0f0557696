// Package hints works out, from what a model's columns and rows mean, the help
// that an export can give a solver and its user: pools of rows, branching
// priorities, blocks, and a map of the columns. Package writers has the formats.
package hints
