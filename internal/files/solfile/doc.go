// Package solfile reads the solution files that solvers write for a model that
// package writers wrote.
//
// It tells these formats apart by their content:
//
//	HiGHS     --solution_file, in every write_solution_style
//	CBC       solution, with any printingOptions that keep its columns
//	GLPK      -w (by position) and -o (the printed report)
//	lp_solve  its standard output at -S3 or more
//	SCIP      write solution
//	Gurobi    .sol, .json and .mst
//	CPLEX     .sol and .mst (XML)
//	Xpress    .slx
//	COPT      .sol, .mst and .json (by position)
//	MOSEK     .int, .bas, .sol and .jsol (by position)
//
// Any other file must hold a name and a value on each line.
package solfile
