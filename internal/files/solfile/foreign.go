package solfile

import (
	"fmt"
	"regexp"
)

const formatsRead = "give the solution file of HiGHS, CBC, GLPK, lp_solve, SCIP, Gurobi, CPLEX, Xpress, COPT or MOSEK, or a file with a name and a value on each line"

// foreign lists the files that may be given for a solution, by a sign near their head.
var foreign = []struct {
	sign         *regexp.Regexp
	what, advice string
}{
	{regexp.MustCompile(`\x00`), "a binary file", formatsRead},
	{regexp.MustCompile(`<osrl\b`), "an OSrL result", formatsRead},
	{
		regexp.MustCompile(`(?m)<osil\b|\Ag\d+ \d+ \d+|^ROWS *$|^(?i:minimi[sz]e|maximi[sz]e|subject to|min|max) *$|\A[\\*]# |\A/\* Objective function`),
		"a model, not a solver's solution", "solve it first, then " + formatsRead,
	},
	{regexp.MustCompile(`(?m)^Options *\n\d+ *$|^objno \d+ \d+`), "an AMPL solution, for an .nl model", formatsRead},
	{regexp.MustCompile(`(?m)\AHiGHS(_basis_file)? v\d|^ (XU|XL|UL|LL) +\S`), "a basis, which holds no values", formatsRead},
	{regexp.MustCompile(`\A\d+ \d+ : Number of columns and rows`), "HiGHS's old raw style", "write the solution in style 0"},
	{regexp.MustCompile(`\AProblem Statistics|\A\d+,"[^"]*","[NLGERC]",|\A"[^"]*", *\d+, *\d+,`), "a report of Xpress", "write an .slx file, with writeSlxSol"},
	{regexp.MustCompile(`(?m)^GRB_ATTR_FILE_VERSION`), "Gurobi's attribute file", "write a .sol file"},
	{
		regexp.MustCompile(`(?m)^(Running HiGHS|Welcome to the CBC|GLPSOL|SCIP version|Gurobi Optimizer version|Welcome to IBM|Version identifier:|FICO Xpress|Cardinal Optimizer|MOSEK Version)`),
		"a solver's log", "have the solver write a solution file, as with highs --solution_file or cbc's command solution",
	},
}

// refuseForeign returns an error for a kind of file that is known, but not read.
func refuseForeign(text string) error {
	const headSize = 16 << 10
	for _, f := range foreign {
		if f.sign.MatchString(text[:min(len(text), headSize)]) {
			return fmt.Errorf("this is %s; %s", f.what, f.advice)
		}
	}
	return nil
}
