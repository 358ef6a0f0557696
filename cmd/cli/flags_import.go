package cli

import (
	"time"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/importers"
)

// importFlags are those of every import that has to assume something.
type importFlags struct {
	Output string `short:"o" placeholder:"PROBLEM" help:"Write the problem here (default: standard output)."`
	JSON   bool   `help:"Print what was assumed, changed and left out as JSON, with every name."`

	Infrastructure string `group:"Tables" placeholder:"TABLE" help:"Tracks, headways and kilometres of stations and segments."`
	Demand         string `group:"Tables" placeholder:"TABLE" help:"Passengers between stations, for a periodic problem."`
	Encoding       string `group:"Tables" placeholder:"NAME" help:"Code page of files that are not Unicode, such as windows-1250 or gbk."`
	Decimal        string `group:"Tables" enum:"auto,point,comma" default:"auto" help:"Decimal mark, if a number is ambiguous: point or comma."`

	Step      duration  `group:"Assumptions" placeholder:"TIME" help:"Grid of departures in a corridor or periodic problem (default: 1m)."`
	Headway   duration  `group:"Assumptions" placeholder:"TIME" help:"Least time between trains of one direction (default: 2m)."`
	Clearance *duration `group:"Assumptions" placeholder:"TIME" help:"Time to clear a platform or a single track (default: 1m)."`
	Tracks    int       `group:"Assumptions" placeholder:"N" help:"Tracks between stations (default: 2)."`

	Planned     string    `group:"Periodic" placeholder:"SOLUTION" help:"Also write the timetable as the source has it, for check and plot --against."`
	Period      duration  `group:"Periodic" placeholder:"TIME" help:"The period (default: the shortest after which the lines repeat)."`
	MinTransfer *duration `group:"Periodic" placeholder:"TIME" help:"Least time to change trains (default: 3m, or a Netzgrafik's own)."`
	DwellSlack  *duration `group:"Periodic" placeholder:"TIME" help:"How much longer than planned a train may stop (default: 2m)."`
}

func (f *importFlags) options() importers.Options {
	return importers.Options{
		Infrastructure: f.Infrastructure, Demand: f.Demand, Encoding: f.Encoding, Decimal: map[string]string{"point": ".", "comma": ","}[f.Decimal],
		Step: time.Duration(f.Step), Headway: time.Duration(f.Headway), Clearance: (*time.Duration)(f.Clearance), Tracks: f.Tracks,
		Period: time.Duration(f.Period), MinTransfer: (*time.Duration)(f.MinTransfer), DwellSlack: (*time.Duration)(f.DwellSlack),
	}
}

// timetableFlags are those of the imports that start from a day's trains.
type timetableFlags struct {
	Kind string `enum:"auto,corridor,revision,periodic" default:"auto" help:"The problem to make: corridor, revision or periodic (default: corridor, unless tables of rules need another)."`

	Common importFlags `embed:""`

	From  string           `group:"Trains" placeholder:"STOP" help:"Where the line begins, by id or name (default: the busiest line, or for periodic the whole network)."`
	To    string           `group:"Trains" placeholder:"STOP" help:"Where it ends."`
	Via   []string         `group:"Trains" sep:"none" placeholder:"STOP" help:"A station on the way, if there are several ways; may be repeated."`
	Start *problem.Instant `group:"Trains" placeholder:"HH:MM" help:"Take the trains that leave from this time (default: all; for periodic, 12:00)."`
	End   *problem.Instant `group:"Trains" placeholder:"HH:MM" help:"Take the trains that leave before this time."`

	Profit         float64   `group:"Corridor" placeholder:"N" help:"What a train earns (default: 100)."`
	ShiftPenalty   *float64  `group:"Corridor" placeholder:"N" help:"What it loses for a minute of shift (default: 2)."`
	StretchPenalty *float64  `group:"Corridor" placeholder:"N" help:"What it loses for a minute of extra waiting (default: 3)."`
	MaxShift       *duration `group:"Corridor" placeholder:"TIME" help:"Its largest shift (default: 15m)."`
	MaxStretch     *duration `group:"Corridor" placeholder:"TIME" help:"Its longest extra waiting in all (default: 15m)."`

	StationTracks int      `group:"Revision" placeholder:"N" help:"Tracks in a station (default: as many as the timetable needs, and at least 2)."`
	Supplement    *float64 `group:"Revision" placeholder:"PERCENT" help:"Share of a running time that a late train can save (default: 5)."`
}

func (f *timetableFlags) options() importers.Options {
	opts := f.Common.options()
	if f.Kind != "auto" {
		opts.Kind = problem.Kind(f.Kind)
	}
	opts.From, opts.To, opts.Via, opts.Start, opts.End = f.From, f.To, f.Via, f.Start, f.End
	opts.Profit, opts.ShiftPenalty, opts.StretchPenalty = f.Profit, f.ShiftPenalty, f.StretchPenalty
	opts.MaxShift, opts.MaxStretch = (*time.Duration)(f.MaxShift), (*time.Duration)(f.MaxStretch)
	opts.StationTracks, opts.Supplement = f.StationTracks, f.Supplement
	return opts
}
