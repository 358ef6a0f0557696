package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/railmilp/railmilp/examples"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem"
)

type exampleCmd struct {
	Name   string `arg:"" optional:"" help:"The example to write. Without one, list them."`
	Output string `short:"o" placeholder:"PROBLEM" help:"Write it here (default: standard output)."`
}

func (c *exampleCmd) Run(env *environment) error {
	if c.Name == "" && c.Output != "" {
		return errors.New("name the example to write: " + strings.Join(examples.Names(), ", "))
	}
	if c.Name == "" {
		return listExamples(env)
	}
	data, err := examples.Read(c.Name)
	if err != nil {
		return err
	}
	if err := checkJSONOutput(c.Output); err != nil {
		return err
	}
	return env.write(c.Output, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func listExamples(env *environment) error {
	table := tabwriter.NewWriter(env.stdout, 0, 0, 2, ' ', 0)
	for _, name := range examples.Names() {
		var head struct {
			Kind problem.Kind `json:"kind"`
			Name string       `json:"name"`
			Note string       `json:"note"`
		}
		data, err := examples.Read(name)
		if err == nil {
			err = jsonfile.DecodeKnown(data, &head)
		}
		if err != nil {
			return err
		}
		about := head.Name
		if len(strings.Fields(about)) < 3 { // a mere title
			about, _, _ = strings.Cut(cmp.Or(head.Note, head.Name), ". ")
		}
		if _, err := fmt.Fprintf(table, "%s\t%s\t%s\n", name, cmp.Or(head.Kind, problem.Dispatch), strings.TrimSuffix(about, ".")); err != nil {
			return err
		}
	}
	return table.Flush()
}
