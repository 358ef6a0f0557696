// Package writers streams a model out as free MPS or CPLEX LP, in a style that
// every solver reads alike.
//
// A file always minimises: a maximisation has its costs negated. The objective's
// constant is the cost of one more column, [Constant], which comes last. Both
// formats number the columns as the model does. Rows that bind nothing are left
// out. The same model always gives the same bytes.
//
// Hints help a solver without changing the optimum: [WriteStart], [WriteWith],
// [WritePriorities], [WriteBlocks] and [WriteBenders].
package writers
