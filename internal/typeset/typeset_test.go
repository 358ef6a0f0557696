package typeset

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestLaTeX(t *testing.T) {
	for math, want := range map[string]string{
		"t[j] − t[i] ≥ gap − M (1 − z)":    `t_{j} - t_{i} \ge \text{gap} - M \, ( 1 - z )`,
		"Σ[q ∈ Q[l]] λ[q] = 1,  nₖ₋₁ <= 2": `\sum_{q \in Q_{l}} \lambda_{q} = 1 ,|n_{k - 1} \le 2`,
		`a_b % \ $`: `\text{a\_b} \text{\%} \text{\textbackslash{}} \text{\$}`,
	} {
		if got := strings.Join(LaTeX(math), "|"); got != want {
			t.Errorf("%s is\n%s, not\n%s", math, got, want)
		}
	}
	if got, want := Text("\\input{x} 50% Zürich 北 a--b"), `\textbackslash{}input\{x\} 50\% Zürich \foreign{5317}{北} a-{}-b`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestTidyLeavesNamesAlone(t *testing.T) {
	if got := Tidy("0.30000000000000004 x(1.23456789) ≥ 7.199999999999999"); got != "0.3 x(1.23456789) ≥ 7.2" {
		t.Errorf("got %s", got)
	}
}

// FuzzMathematics checks that any text gives only our own elements, and balanced braces.
func FuzzMathematics(f *testing.F) {
	for _, seed := range []string{"Σ[i ∈ S] x[i] ≤ 1,  y ≥ 0", "x[[[", "]] } { <b>", "a[b[c[d[e[f[g]]]]]]", "", "\xff \\end{document}"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, math string) {
		for _, line := range LaTeX(math) {
			line = strings.NewReplacer(`\{`, "", `\}`, "").Replace(line)
			if strings.Count(line, "{") != strings.Count(line, "}") || strings.Contains(line, `\end`) {
				t.Errorf("%q gives %s", math, line)
			}
		}
		decoder := xml.NewDecoder(strings.NewReader(MathML(math)))
		for {
			token, err := decoder.Token()
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); errors.Is(err, io.EOF) || ok && (strings.Contains(syntax.Msg, "UTF-8") || strings.Contains(syntax.Msg, "illegal character")) {
				return
			} else if err != nil {
				t.Fatalf("%q: %v", math, err)
			}
			if start, ok := token.(xml.StartElement); ok && !slices.Contains(strings.Fields("math mrow mi mn mo mspace msub munder"), start.Name.Local) {
				t.Fatalf("%q gives the element %s", math, start.Name.Local)
			}
		}
	})
}
