package railmilp_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/anykind"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/typeset"
	"github.com/railmilp/railmilp/milp/lpfile"
)

func latexOf(t *testing.T, p railmilp.Problem, opts railmilp.ModelOptions) (string, error) {
	t.Helper()
	var text strings.Builder
	_, err := railmilp.Export(t.Context(), p, &text, railmilp.ExportOptions{ModelOptions: opts, Format: railmilp.LaTeX})
	return text.String(), err
}

func TestLaTeXCountsRowsAndGivesTheRangeOfM(t *testing.T) {
	p := readProblem(t, "examples/single-track.json")
	for strategy, want := range map[string]string{"global": `\texttt{clear} (140 rows; $M = 86400$)`, "cutoff": `; $M$ from `} {
		if text, err := latexOf(t, p, railmilp.ModelOptions{BigM: strategy, Cuts: "none"}); err != nil || !strings.Contains(text, want) || strings.Contains(text, "A cut") {
			t.Errorf("%s lacks %s (%v):\n%s", strategy, want, err, text)
		}
	}
}

// TestEveryFamilyIsDescribedAndCompiles joins the models of every kind in one document.
func TestEveryFamilyIsDescribedAndCompiles(t *testing.T) {
	pdflatex := testenv.Program(t, "pdflatex")
	backendtest.Need(t, "highs")
	document, seen, digits := typeset.Preamble, map[string]bool{}, regexp.MustCompile(`[0-9]+`)
	join := func(text string) {
		body := strings.TrimSuffix(strings.TrimPrefix(text, typeset.Preamble), "\\end{document}\n")
		for part := range strings.SplitSeq(body, "\n\n") {
			if shape := digits.ReplaceAllString(part, ""); !seen[shape] {
				document, seen[shape] = document+part+"\n\n", true
			}
		}
	}
	for seed := range uint64(8) {
		for _, p := range anykind.Random(seed) {
			for _, model := range railmilp.Builtin().Models(p.Kind()) {
				text, err := latexOf(t, p, railmilp.ModelOptions{Model: model.Name, Cuts: "all", Editable: model.Default && seed%2 == 0})
				if err != nil && model.Default {
					t.Errorf("seed %d, %s: %v", seed, p.Kind(), err)
				}
				if strings.Contains(text, "The first is") || strings.Contains(text, "${}$") {
					t.Errorf("seed %d: the model %s of a %s problem has a family that its notation lacks:\n%s", seed, model.Name, p.Kind(), text)
				}
				join(text)
			}
		}
	}
	rows, err := lpfile.Parse(`\input{a}%$_^&#~北Ħ.lp`, []byte("mine: time(Express_1,Piacenza) >= 26000 + x_1\nBounds\n x_1 <= 3"))
	if err != nil {
		t.Fatal(err)
	}
	text, err := latexOf(t, readProblem(t, "examples/corridor.json"), railmilp.ModelOptions{Add: rows, Cuts: "none"})
	if err != nil || !strings.Contains(text, `\textbackslash{}input\{a\}`) || !strings.Contains(text, `added(mine)`) {
		t.Fatalf("the user's names are not text (%v):\n%s", err, text)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "all.tex"), []byte(document+strings.TrimPrefix(text, typeset.Preamble)), 0o600); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode", "all.tex")
	run.Dir = dir
	if log, err := run.CombinedOutput(); err != nil || bytes.Contains(log, []byte("Overfull \\hbox")) {
		t.Errorf("%v:\n%s", err, log)
	}
}
