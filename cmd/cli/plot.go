package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report"
)

type plotCmd struct {
	Problem   string           `arg:"" help:"The problem, or - for standard input."`
	Solution  string           `arg:"" optional:"" help:"The timetable to draw against the planned one. Without it, the problem is drawn with its conflicts."`
	Output    string           `short:"o" required:"" placeholder:"PICTURE" help:"Write the picture here: .svg, .png, .pdf or .html, or - for standard output."`
	Format    string           `placeholder:"svg|png|pdf|html" help:"The format, where the name does not say (default: svg)."`
	Against   string           `placeholder:"SOLUTION" help:"Compare with this timetable instead of the planned one."`
	Train     string           `placeholder:"NAME" help:"Look along the route of this train (dispatch) or line (periodic)."`
	View      string           `placeholder:"line|platforms|resources" help:"Time against distance (the default), the trains on each station's tracks, or those on each resource of a dispatch problem."`
	Colour    string           `aliases:"color" placeholder:"category|train|direction|change" help:"What the colours tell apart. A category is what a name has before its number, such as IC."`
	From      string           `placeholder:"STATION" help:"Show the line from this station."`
	To        string           `placeholder:"STATION" help:"Show the line up to this station."`
	Direction string           `placeholder:"down|up" help:"Show only the trains that run down or up the picture, or that have this direction in a revision problem."`
	Start     *problem.Instant `placeholder:"HH:MM" help:"Show the time from here."`
	End       *problem.Instant `placeholder:"HH:MM" help:"Show the time up to here."`
	Title     string           `help:"The title (default: the problem's name, or its file's)."`
	Width     int              `placeholder:"PIXELS" help:"Width (default: by the number of trains)."`
	Height    int              `placeholder:"PIXELS" help:"Height (default: by the number of stations)."`
	Font      string           `placeholder:"FILE" help:"Font for the Chinese or other letters of a PNG or PDF (default: one of the system's)."`
}

func (c *plotCmd) Run(env *environment) error {
	format, err := c.format()
	if err != nil {
		return err
	}
	if err := checkOutput(c.Output, c.Problem, c.Solution, c.Against); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	opts := report.Options{
		Title: c.Title, Source: shortName(c.Problem), Train: c.Train, Start: c.Start, End: c.End, Width: c.Width, Height: c.Height, Font: c.Font,
		View: c.View, Colour: c.Colour, From: c.From, To: c.To, Direction: c.Direction,
	}
	s, err := env.readSolution(c.Solution, p)
	if err == nil {
		opts.Against, err = env.readSolution(c.Against, p)
	}
	if err != nil {
		return err
	}
	diagram, err := report.Plot(p, s, opts)
	if err != nil {
		return err
	}
	return env.write(c.Output, func(w io.Writer) error { return diagram.Write(w, format) })
}

// format returns the one that the flag or else the output's name gives.
func (c *plotCmd) format() (string, error) {
	formats, named := report.Formats(), strings.TrimPrefix(endingOf(c.Output), ".")
	switch {
	case slices.Contains(formats, c.Format):
		return c.Format, checkEnding(c.Output, "."+c.Format)
	case c.Format != "":
		return "", fmt.Errorf("the format %q is unknown; choose from %s", c.Format, strings.Join(formats, ", "))
	case c.Output == standardStream:
		return "svg", nil
	case !slices.Contains(formats, named):
		return "", fmt.Errorf("the name %s gives no picture format; end it in .%s", c.Output, strings.Join(formats, ", ."))
	}
	return named, nil
}
