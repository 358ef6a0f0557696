// Package z3test runs Z3 for tests.
package z3test

import (
	"bytes"
	"io"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// Run gives Z3 a script, and returns what it prints.
func Run(t testing.TB, script io.Reader) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "z3"), "-in")
	cmd.Stdin = script
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("z3: %v\n%s", err, out[max(0, len(out)-2000):])
	}
	return string(out)
}

// Batch collects programs to be optimised by one run of Z3.
type Batch struct{ script bytes.Buffer }

// Add appends a program.
func (b *Batch) Add(t testing.TB, p *disjunctive.Program, opts disjunctive.SMTLIBOptions) {
	t.Helper()
	if _, err := p.WriteSMTLIB(t.Context(), &b.script, opts); err != nil {
		t.Fatal(err)
	}
	b.script.WriteString("(reset)\n(echo \"next\")\n")
}

// Optima returns the optimum of each program, which is infinite if it has no schedule.
func (b *Batch) Optima(t testing.TB) []float64 {
	t.Helper()
	cost := regexp.MustCompile(`\(cost (?:\(/ ([\d.]+) )?([\d.]+)\)`)
	answers := strings.Split(Run(t, &b.script), "next\n")
	optima := make([]float64, len(answers)-1)
	for i := range optima {
		if optima[i] = math.Inf(1); strings.HasPrefix(answers[i], "unsat") {
			continue
		}
		match := cost.FindStringSubmatch(answers[i])
		if match == nil {
			t.Fatalf("z3 answers %q", answers[i])
		}
		optima[i], _ = strconv.ParseFloat(match[2], 64)
		if numerator, err := strconv.ParseFloat(match[1], 64); err == nil {
			optima[i] = numerator / optima[i]
		}
	}
	return optima
}
