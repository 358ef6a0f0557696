package ladder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/suggest"
)

// steps returns the rungs to measure, with the options that hold for all.
func (c *climber) steps(ctx context.Context) ([]railmilp.Rung, error) {
	opts := c.opts
	steps, err := opts.Toolkit.Ladder(c.Problem)
	if err != nil {
		return nil, err
	}
	if opts.Add != nil {
		steps = withoutDominance(steps, opts.Toolkit.CutFamilies(c.Problem.Kind()))
	}
	chosen := opts.Model != "" || opts.BigM != "" || opts.Cuts != "" || opts.CutsAs != "" || opts.Reference != nil || opts.Deviation.Steps != 0
	if steps, err = c.pick(steps, chosen); err != nil {
		return nil, err
	}
	_, separates := c.Backend.(backends.Incremental)
	for i := range steps {
		step := &steps[i].Options
		step.Backend, step.MaxNonzeros, step.Deviation.Max, step.Add = opts.Backend, opts.MaxNonzeros, opts.Deviation.Max, opts.Add
		if !separates || step.Cuts == "none" {
			step.CutsAs = ""
		}
	}
	if chosen {
		steps = append(steps, railmilp.Rung{Name: "chosen", Change: "the model that the flags name", Options: opts.ModelOptions})
		// A mistake in the user's choice should not wait for the whole ladder.
		if _, err := c.formulate(ctx, steps[len(steps)-1]); err != nil && !errors.Is(err, errSlowBuild) {
			return nil, err
		}
	}
	return steps, nil
}

// pick returns the rungs that the user has named, in the ladder's order, after any models
// that are named and are no rungs.
func (c *climber) pick(steps []railmilp.Rung, chosen bool) ([]railmilp.Rung, error) {
	if len(c.opts.Rungs) == 0 {
		return steps, nil
	}
	spell := func(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), "-")) }
	var all []railmilp.Rung
	for _, m := range c.opts.Toolkit.Models(c.Problem.Kind()) {
		if !m.Default && !slices.ContainsFunc(steps, func(s railmilp.Rung) bool { return s.Name == m.Name }) {
			rung := railmilp.Rung{Name: m.Name, Change: "another model: " + m.Summary, Options: railmilp.ModelOptions{Model: m.Name}}
			if rows := m.Notation.Rows; len(rows) > 0 { // the last keeps trains apart
				last := rows[len(rows)-1]
				rung.Inequality, rung.Why, rung.RowFamily = last.Math, last.Meaning, last.Families[0]
			}
			all = append(all, rung)
		}
	}
	all = append(all, steps...)
	var known []string
	for _, step := range all {
		known = append(known, spell(step.Name))
	}
	named := map[string]bool{}
	for _, name := range c.opts.Rungs {
		if named[spell(name)] = true; !slices.Contains(known, spell(name)) && (!chosen || spell(name) != "chosen") {
			return nil, fmt.Errorf("--rungs: this ladder has no rung %q%s", name, suggest.Among(name, known))
		}
	}
	return slices.DeleteFunc(all, func(step railmilp.Rung) bool { return !named[spell(step.Name)] }), nil
}

// withoutDominance takes the families that keep only some optimum off a ladder.
func withoutDominance(steps []railmilp.Rung, families []railmilp.Choice) []railmilp.Rung {
	for _, f := range families {
		if f.Universal {
			continue
		}
		steps = slices.DeleteFunc(steps, func(step railmilp.Rung) bool { return step.Name == f.Name })
		for i := range steps {
			cuts := &steps[i].Options.Cuts
			*cuts = strings.Join(slices.DeleteFunc(strings.Split(*cuts, ","), func(name string) bool { return name == f.Name }), ",")
		}
	}
	return steps
}

func flags(opts railmilp.ModelOptions) string {
	var parts []string
	for _, flag := range [][2]string{{"--model", opts.Model}, {"--big-m", opts.BigM}, {"--cuts", opts.Cuts}, {"--cuts-as", opts.CutsAs}} {
		if flag[1] != "" {
			parts = append(parts, flag[0], flag[1])
		}
	}
	return strings.Join(parts, " ")
}
