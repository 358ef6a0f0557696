package cli

import (
	"io"

	"github.com/railmilp/railmilp/cmd/internal/schema"
)

type schemaCmd struct {
	Format string `arg:"" optional:"" help:"The format, such as corridor or corridor-solution. Without it, the formats are listed."`
	Output string `short:"o" placeholder:"FILE" help:"Write the schema here (default: standard output)."`
}

func (c *schemaCmd) Run(env *environment) error {
	if c.Format == "" {
		return env.print(schema.Names()...)
	}
	if err := checkJSONOutput(c.Output); err != nil {
		return err
	}
	return env.write(c.Output, func(w io.Writer) error { return schema.Write(w, c.Format) })
}
