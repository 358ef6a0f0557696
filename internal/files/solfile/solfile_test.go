package solfile_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/files/solfile"
	"github.com/railmilp/railmilp/milp"
)

func ExampleRead() {
	var m milp.Model
	take := m.NewFamily("take", nil)
	m.AddCol(take, milp.Key{1}, milp.Binary(4))
	m.AddCol(take, milp.Key{2}, milp.Binary(-3))

	values, err := solfile.Read([]byte("Optimal - objective value -3.00000000\n  1 take(2)  1  -3\n"), &m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(values)
	// Output: [0 1]
}

func TestErrorsNameTheCause(t *testing.T) {
	m := caseNamed("optimal").Model
	for text, want := range map[string]string{
		" \n":                           "the file is empty",
		"# nothing\n":                   "lists no values",
		"x0 1\n\nx9 1\n":                `the model has no column "x9"`,
		"x0 1\nx0 0\n":                  "line 2: column x0 is listed twice",
		"x0 1,5\n":                      `line 1: expected a column and its value, found "x0 1,5"`,
		"x0 nan\n":                      "line 1: expected a column and its value",
		"x0 0.5\n":                      "x0 is 0.5, not an integer",
		"x0 2\n":                        "x0 is 2, outside [0, 1]",
		"x0 1\nx1 1\nx2 1\n":            "row r0 is 9.5",
		"=obj= -23\nx0 1\n":             "cost -10, not the -23 that it states",
		"NAME model FREE\nROWS\n N obj": "this is a model",
		`{"events": []}`:                `no "SolutionInfo"`,
		"<html></html>":                 "no element CPLEXSolution",
		"s mip 1 2 o 0\ne o f\n":        "it has 2 columns, and the model has 4",
		"s mip 1 4 o 0\nj 2 1\n":        "line 2: expected column 1",
		"Value of objective function:0": "run lp_solve with -S3",
		"solution status: infeasible\nno solution available\n":                          "found the model infeasible",
		"solution status: time limit reached\nno solution available\n":                  `no solution (status "time limit reached")`,
		"Stopped on time (no integer solution - continuous used) - objective value 1\n": "found no solution",
	} {
		if _, err := solfile.Read([]byte(text), m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}
