package cli

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/backends/highs"
)

type backendsCmd struct {
	JSON bool `help:"Print JSON."`

	List    backendsListCmd    `cmd:"" default:"1" help:"List the solvers that were found, and how to get the rest (the default)."`
	Install backendsInstallCmd `cmd:"" help:"Download a solver into your cache. It needs pip, but not root."`
}

type backendsListCmd struct{}

func (*backendsListCmd) Run(env *environment, parent *backendsCmd) error {
	entries := catalog.List()
	for _, name := range env.toolkit.Backends() {
		if slices.Contains(catalog.Names(), name) {
			continue
		}
		if b, err := env.toolkit.OpenBackend(name); err != nil {
			entries = append(entries, catalog.Entry{Name: name, Error: err.Error()})
		} else {
			entries = append(entries, catalog.Entry{Name: name, Found: true, Version: b.Version(), Features: new(b.Features())})
		}
	}
	if parent.JSON {
		return printJSON(env, entries)
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	var absent []string
	for _, e := range entries {
		switch {
		case e.Found:
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", e.Name, e.Version, describeFeatures(*e.Features), e.Path)
		case e.Error != "":
			absent = append(absent, fmt.Sprintf("%s cannot be used: %s", e.Name, e.Error))
		default:
			absent = append(absent, fmt.Sprintf("%s is not installed: %s", e.Name, e.Install))
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return env.print(strings.TrimSpace(text.String() + "\n" + strings.Join(absent, "\n")))
}

func describeFeatures(f backends.Features) string {
	words := []string{"program"}
	if f.InProcess {
		words[0] = "in process"
	}
	for _, feature := range []struct {
		has  bool
		word string
	}{{f.Start, "start"}, {f.Bound, "bound"}, {f.Duals, "duals"}, {f.Progress, "progress"}, {f.Indicators, "indicators"}} {
		if feature.has {
			words = append(words, feature.word)
		}
	}
	return strings.Join(words, ", ")
}

type backendsInstallCmd struct {
	Solver string `arg:"" enum:"highs" help:"The solver: only highs. For the others, see railmilp backends."`
}

func (*backendsInstallCmd) Run(env *environment, parent *backendsCmd) error {
	dir, err := highs.Install(env.ctx)
	if err != nil {
		return err
	}
	b, err := highs.Open()
	if err != nil {
		return fmt.Errorf("HiGHS is in %s, but: %w", dir, err)
	}
	if parent.JSON {
		features := b.Features()
		return printJSON(env, catalog.Entry{Name: b.Name(), Found: true, Version: b.Version(), Path: b.Path(), Features: &features})
	}
	return env.print("HiGHS is installed in "+dir, fmt.Sprintf("--backend highs uses version %s from %s", b.Version(), b.Path()))
}
