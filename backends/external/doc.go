// Package external runs solvers as programs: CBC, GLPK, SCIP, Gurobi and CPLEX.
//
// Each solve writes an MPS file into a temporary folder, runs the program there
// and reads its answer. The program is the one that RAILMILP_<NAME>_PROGRAM
// names, else the one on the PATH. Failing that, SCIP, Gurobi and CPLEX run
// through their Python packages, by a launcher that takes the same arguments.
//
// A program gets a time limit a little short of the context's deadline. When the
// context ends it is interrupted, and 0.3 s later it is killed, with all that it
// has started.
package external
