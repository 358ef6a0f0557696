package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

type listCmd struct {
	What string `arg:"" optional:"" enum:",methods,models,cuts,big-m" default:"" help:"methods, models, cuts or big-m (default: all four)."`
	Name string `arg:"" optional:"" help:"One of them, to describe in full."`
	Kind string `placeholder:"KIND" help:"Only those for this kind of problem, such as dispatch."`
	JSON bool   `help:"Print the choices as JSON."`
}

// listed is a choice as --json prints it.
type listed struct {
	List       string             `json:"list"`
	Name       string             `json:"name"`
	Summary    string             `json:"summary"`
	Kinds      []problem.Kind     `json:"kinds"`
	Default    bool               `json:"default"`
	Baseline   bool               `json:"baseline,omitempty"`
	Inequality string             `json:"inequality,omitempty"`
	Why        string             `json:"why,omitempty"`
	Reads      []decompose.Option `json:"reads,omitempty"`
	Options    map[string]string  `json:"method_options,omitempty"`

	notation milp.Notation
}

func (c *listCmd) Run(env *environment) error {
	choices, err := c.choices(env.toolkit)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(env, choices)
	case c.Name != "":
		var parts []string
		for _, choice := range choices {
			parts = append(parts, choice.inFull())
		}
		return env.print(strings.Join(parts, "\n\n"))
	}
	var text strings.Builder
	table, heading := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0), c.What
	for _, choice := range choices {
		group := choice.List
		if choice.Baseline && choice.List == "methods" {
			group = "the papers' methods, kept as baselines"
		}
		if group != heading {
			heading = group
			fmt.Fprintf(table, "\n%s:\n", heading)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", choice.Name, choice.kinds(), choice.summary())
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return env.print(strings.TrimSpace(text.String()))
}

// choices returns what the command asks for. Kinds that describe a choice alike share it.
func (c *listCmd) choices(toolkit *railmilp.Toolkit) (all []listed, err error) {
	var kinds []string
	for _, kind := range toolkit.Kinds() {
		kinds = append(kinds, string(kind))
	}
	if c.Kind != "" && !slices.Contains(kinds, c.Kind) {
		return nil, fmt.Errorf("--kind: %q is unknown%s", c.Kind, suggest.Among(c.Kind, kinds))
	} else if c.Kind != "" {
		kinds = []string{c.Kind}
	}
	lists := map[string]func(problem.Kind) []railmilp.Choice{"methods": toolkit.Methods, "models": toolkit.Models, "cuts": toolkit.CutFamilies, "big-m": toolkit.BigMStrategies}
	all, names := []listed{}, []string(nil)
	for _, list := range []string{"methods", "models", "cuts", "big-m"} {
		for _, baseline := range []bool{false, true} {
			for _, kind := range kinds {
				for _, choice := range lists[list](problem.Kind(kind)) {
					if c.What != "" && c.What != list || (choice.Baseline && list == "methods") != baseline {
						continue
					}
					if names = append(names, choice.Name); c.Name == "" || c.Name == choice.Name {
						all = join(all, list, choice)
					}
				}
			}
		}
	}
	if slices.Sort(names); c.Name != "" && len(all) == 0 {
		return nil, fmt.Errorf("%q is not among the %s%s", c.Name, c.What, suggest.Among(c.Name, slices.Compact(names)))
	}
	return all, nil
}

func join(all []listed, list string, c railmilp.Choice) []listed {
	if i := slices.IndexFunc(all, func(l listed) bool { return l.List == list && l.Name == c.Name && l.Summary == c.Summary }); i >= 0 {
		all[i].Kinds = append(all[i].Kinds, c.Kinds...)
		return all
	}
	options := map[string]string{}
	for _, p := range c.Parameters {
		options[p.Name] = p.Summary
	}
	return append(all, listed{list, c.Name, c.Summary, c.Kinds, c.Default, c.Baseline, c.Inequality, c.Why, c.Reads, options, c.Notation})
}

func (l listed) kinds() string {
	return strings.Trim(strings.ReplaceAll(fmt.Sprint(l.Kinds), " ", ","), "[]")
}

func (l listed) summary() string {
	if l.Default {
		return l.Summary + " (default)"
	}
	return l.Summary
}

func (l listed) inFull() string {
	lines := []string{fmt.Sprintf("%s, for %s: %s", l.Name, l.kinds(), l.summary())}
	if l.Inequality != "" {
		lines = append(lines, "", "    "+l.Inequality, "", "Why it is valid: "+l.Why)
	}
	if n := l.notation; n.Objective != "" {
		lines = append(lines, "", "    "+n.Objective)
		for _, row := range n.Rows {
			lines = append(lines, fmt.Sprintf("    %s  (%s)", row.Math, row.Families[0]))
		}
		lines = append(lines, "", "export -o model.tex defines the symbols.")
	}
	if len(l.Reads) > 0 {
		lines = append(lines, "It reads "+strings.Trim(fmt.Sprint(l.Reads), "[]"))
	}
	for _, key := range slices.Sorted(maps.Keys(l.Options)) {
		lines = append(lines, fmt.Sprintf("  --method-option %s=...  %s", key, l.Options[key]))
	}
	return strings.Join(lines, "\n")
}
