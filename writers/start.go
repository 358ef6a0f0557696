package writers

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/railmilp/railmilp/internal/modelcheck"
	"github.com/railmilp/railmilp/milp"
)

// startForm is one solver's way to list values.
type startForm struct {
	ending string
	head   func(out *output, objective float64)
	line   func(out *output, column int, name string, value float64)
	tail   string
}

func startForms() []startForm {
	plain := func(out *output, _ int, name string, value float64) { out.text(name).number(value) }
	cplex := startForm{
		ending: ".cplex.mst",
		head: func(out *output, _ float64) {
			out.text(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n" + `<CPLEXSolutions version="1.2">` + "\n" +
				`<CPLEXSolution version="1.2">` + "\n" + `<header solutionName="start"/>` + "\n<variables>")
		},
		line: func(out *output, column int, name string, value float64) {
			out.text(`<variable name="`).text(name).text(`" index="`).text(strconv.Itoa(column)).text(`" value="`)
			out.text(string(appendNumber(nil, value)[1:])).text(`"/>`) // without its space
		},
		tail: "</variables>\n</CPLEXSolution>\n</CPLEXSolutions>\n",
	}
	return []startForm{
		cplex,
		{".sol", func(out *output, objective float64) { out.text("=obj=").number(objective) }, plain, ""},
		{".mst", func(out *output, _ float64) { out.text("# MIP start") }, plain, ""},
		{
			".cbc",
			func(out *output, objective float64) { out.text("Feasible - objective value").number(objective) },
			func(out *output, column int, name string, value float64) {
				out.text(strconv.Itoa(column)).word(name).number(value)
			},
			"",
		},
		{
			".slx",
			func(out *output, _ float64) { out.text("NAME start") },
			func(out *output, _ int, name string, value float64) { out.word("C").word(name).number(value) },
			"ENDATA\n",
		},
	}
}

func startFormOf(path string) (startForm, error) {
	for _, form := range startForms() {
		if hasEnding(path, form.ending) {
			return form, nil
		}
	}
	return startForm{}, fmt.Errorf("%s: the name of a MIP start must end in .sol (HiGHS, SCIP, Gurobi), .mst (Gurobi), .cplex.mst (CPLEX), .cbc (CBC) or .slx (Xpress)", path)
}

// CheckStartName returns the error that [WriteStart] would give for a file name.
func CheckStartName(path string) error {
	_, err := startFormOf(path)
	return err
}

// WriteStart writes a value for every column as a MIP start for the file that
// [Write] makes. Solvers share no form, so the ending of the path chooses one:
//
//	.sol        HiGHS, SCIP, Gurobi
//	.mst        Gurobi
//	.cplex.mst  CPLEX
//	.cbc        CBC
//	.slx        Xpress
//
// A final ".gz" is ignored, and nothing is opened or compressed.
func WriteStart(w io.Writer, m *milp.Model, values []float64, path string) error {
	form, err := startFormOf(path)
	if err != nil {
		return err
	}
	if err := checkStart(m, values); err != nil {
		return fmt.Errorf("cannot write the MIP start: %w", err)
	}
	p, names, out := makePortable(m), columnNames(m), newOutput(w)
	form.head(out, p.minimised(m.Objective(values)))
	out.endLine()
	for c, v := range values {
		form.line(out, c, names.at(int32(c)), v)
		out.endLine()
	}
	if p.hasConstant() {
		form.line(out, len(values), Constant, 1)
		out.endLine()
	}
	return out.text(form.tail).close()
}

func checkStart(m *milp.Model, values []float64) error {
	if len(values) != m.NumCols() {
		return fmt.Errorf("%d values for %d columns", len(values), m.NumCols())
	}
	for c, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("column %s is %g", m.ColName(milp.Col(c)), v)
		}
	}
	return modelcheck.Check(m)
}
