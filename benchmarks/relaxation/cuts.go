package relaxation

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/report"
)

// cutTime limits the search for cuts, which must not keep the bound waiting.
const cutTime = 15 * time.Second

// findCuts lists the rows that a point breaks, of all the families that every timetable
// keeps. They come from a second model, whose columns are matched by name.
func findCuts(ctx context.Context, p railmilp.Problem, opts Options, m *milp.Model, values []float64, r *report.Relaxation) {
	families := map[string]railmilp.Choice{}
	var names []string
	for _, f := range opts.Toolkit.CutFamilies(p.Kind()) {
		if f.Universal {
			families[strings.ReplaceAll(f.Name, "-", "_")], names = f, append(names, f.Name)
		}
	}
	if names == nil {
		r.Notes = append(r.Notes, fmt.Sprintf("There are no families of cuts for a %s problem.", p.Kind()))
		return
	}
	ctx, stop := context.WithTimeout(ctx, cutTime)
	defer stop()
	for _, list := range together(names, opts.Cuts) {
		opts.Cuts, opts.CutsAs, opts.Backend = strings.Join(list, ","), "separated", ""
		strong, err := opts.Toolkit.Formulate(ctx, p, opts.ModelOptions)
		if err != nil {
			if ctx.Err() != nil {
				err = fmt.Errorf("it takes too long on a model of %d rows", m.NumRows())
			}
			r.Notes = append(r.Notes, "Cuts were not looked for: "+err.Error()+".")
			break
		}
		brokenCuts(p, opts, strong, families, m, values, r)
	}
	slices.SortStableFunc(r.Cuts, func(a, b report.Cut) int { return cmp.Compare(b.Violation, a.Violation) })
}

const groups = "groups"

// together returns the families that can share a model. The family groups narrows the windows, and
// so changes the rows of all others. It gets a model of its own, unless the chosen cuts have it too.
func together(names []string, chosen string) [][]string {
	hasGroups := slices.ContainsFunc(strings.Split(strings.ToLower(chosen), ","), func(name string) bool {
		return slices.Contains([]string{"", "default", "all", groups}, strings.TrimSpace(name))
	})
	if i := slices.Index(names, groups); i >= 0 && len(names) > 1 && !hasGroups {
		return [][]string{slices.Concat(names[:i], names[i+1:]), {groups}}
	}
	return [][]string{names}
}

// brokenCuts lists the rows of the families in a strong model that a point of another model breaks.
func brokenCuts(p railmilp.Problem, opts Options, strong *formulate.Formulation, families map[string]railmilp.Choice, m *milp.Model, values []float64, r *report.Relaxation) {
	families, conflicts := maps.Clone(families), strong.Conflicts
	if slices.Contains(strings.Split(opts.Cuts, ","), groups) { // the model's own rows differ only in their M
		conflicts = nil
	}
	for _, model := range opts.Toolkit.Models(p.Kind()) { // a model may list only some of its own rows, and separate the rest
		for _, name := range conflicts {
			if row := model.Notation.Row(name); row.Math != "" && (model.Name == opts.Model || model.Default && opts.Model == "") {
				families[name] = railmilp.Choice{Name: name, Inequality: row.Math, Why: row.Meaning}
			}
		}
	}
	match := measure.Match(strong.Model, m)
	at := make([]float64, len(match))
	for c, col := range match {
		if col >= 0 {
			at[c] = values[col]
		}
	}
	if strong.Separate != nil {
		strong.Separate(at)
	}
	var broken []milp.Row
	relaxed := strong.Model.Relaxed() // in which a row under an indicator is free
	unjudged := map[string]bool{}
	for row := range milp.Row(strong.Model.NumRows()) {
		family, isCut := families[measure.RowFamily(strong.Model, row)]
		switch cols, _ := strong.Model.Terms(row); {
		case !isCut:
		case slices.ContainsFunc(cols, func(c milp.Col) bool { return match[c] == measure.Foreign }):
			unjudged[family.Name] = true
		case measure.Slack(relaxed, row, at) < -1e-4:
			broken = append(broken, row)
		}
	}
	listCuts(strong.Model, at, broken, families, r)
	for name := range strings.SplitSeq(opts.Cuts, ",") {
		if unjudged[name] {
			r.Notes = append(r.Notes, fmt.Sprintf("The family %s needs columns that this model lacks; see what it does with --cuts %[1]s.", name))
		}
	}
}

// listCuts lists each broken row once, the most violated first.
func listCuts(m *milp.Model, at []float64, broken []milp.Row, families map[string]railmilp.Choice, r *report.Relaxation) {
	violations := make(map[milp.Row]float64, len(broken))
	for _, row := range broken {
		violations[row] = *measure.Finite(-measure.Slack(m, row, at))
	}
	slices.SortStableFunc(broken, func(a, b milp.Row) int { return cmp.Compare(violations[b], violations[a]) })
	seen, listed := map[string]bool{}, map[string]int{}
	for _, row := range broken {
		family := families[measure.RowFamily(m, row)]
		if listed[family.Name] == maxListed/4 { // so that each family has its place, whatever its unit
			continue
		}
		if text := m.FormatRow(row); !seen[text] {
			seen[text], listed[family.Name] = true, listed[family.Name]+1
			r.Cuts = append(r.Cuts, report.Cut{Family: family.Name, Name: m.RowName(row), Text: text, Violation: violations[row], Inequality: family.Inequality, Why: family.Why})
		}
	}
}
