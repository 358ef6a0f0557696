package importers

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// Options says which problem to make, and what the files cannot say. A zero
// field stands for its default.
type Options struct {
	// Kind is corridor, revision or periodic. The default is corridor, unless tables
	// of rules need another.
	Kind problem.Kind

	// From, Via and To choose a line by the ids or names of its stations. Without
	// them a corridor or a revision takes the busiest line, and a periodic
	// problem the whole network.
	From, To string
	Via      []string
	// Start and End keep the trains that leave in [Start, End). A periodic problem
	// takes the period that begins at Start, by default at noon.
	Start, End *problem.Instant

	// Infrastructure and Demand are paths of tables.
	Infrastructure, Demand string
	// Encoding is the code page of CSV files that are not Unicode, and Decimal
	// their decimal mark, "." or ",". Both are needed only if a file is ambiguous.
	Encoding, Decimal string

	// Step is the grid of departures (1 minute).
	Step time.Duration
	// Headway parts the trains of one direction (2 minutes).
	Headway time.Duration
	// Clearance parts the users of a platform or a single track (1 minute).
	Clearance *time.Duration
	// Tracks is the number of tracks between stations (2).
	Tracks int

	// Profit is what a corridor's train earns (100).
	Profit float64
	// ShiftPenalty (2) and StretchPenalty (3) are what it loses a minute.
	ShiftPenalty, StretchPenalty *float64
	// MaxShift and MaxStretch limit its changes (15 minutes each).
	MaxShift, MaxStretch *time.Duration

	// StationTracks is the number of tracks in a revision's stations (as many as
	// the timetable needs, and at least 2).
	StationTracks int
	// Supplement is the percentage of a running time that a late train can save (5).
	Supplement *float64

	// Period is that of a periodic problem (the shortest after which its lines repeat).
	Period time.Duration
	// MinTransfer is the least time to change trains (3 minutes).
	MinTransfer *time.Duration
	// DwellSlack is how much longer than planned a train may stop (2 minutes).
	DwellSlack *time.Duration
}

// Defaults, in seconds where they are times.
const (
	defaultStep        = 60
	defaultHeadway     = 120
	defaultClearance   = 60
	defaultTracks      = 2
	defaultProfit      = 100
	defaultShift       = 2
	defaultStretch     = 3
	defaultMaxChange   = 900
	defaultSupplement  = 5
	defaultMinTransfer = 180
	defaultDwellSlack  = 120

	maxTracks = 100
	hour      = 3600
	day       = 24 * hour
)

func (o *Options) step() int64      { return cmp.Or(int64(o.Step/time.Second), defaultStep) }
func (o *Options) headway() int64   { return cmp.Or(int64(o.Headway/time.Second), defaultHeadway) }
func (o *Options) clearance() int64 { return secondsOr(o.Clearance, defaultClearance) }

func (o *Options) sheet() sheet.Options {
	return sheet.Options{Encoding: o.Encoding, Decimal: o.Decimal}
}

func secondsOr(d *time.Duration, fallback int64) int64 {
	if d == nil {
		return fallback
	}
	return int64(*d / time.Second)
}

func valueOr[T any](p *T, fallback T) T {
	if p == nil {
		return fallback
	}
	return *p
}

func (o *Options) validate() error {
	supplement := valueOr(o.Supplement, 0)
	switch {
	case o.Kind != "" && o.Kind != problem.Corridor && o.Kind != problem.Revision && o.Kind != problem.Periodic:
		return fmt.Errorf("--kind %s cannot be made from a timetable; choose corridor, revision or periodic", o.Kind)
	case (o.From == "") != (o.To == "") || o.From == "" && len(o.Via) > 0:
		return errors.New("a line needs both --from and --to")
	case o.Start != nil && o.End != nil && *o.End <= *o.Start:
		return fmt.Errorf("--end %s is not after --start %s; write a time after midnight as 25:00", o.End, o.Start)
	case o.End != nil && o.Kind == problem.Periodic:
		return errors.New("a periodic problem takes one --period from --start, and has no --end")
	case o.Demand != "" && o.Kind != problem.Periodic:
		return errors.New("only --kind periodic uses --demand")
	case min(o.Tracks, o.StationTracks) < 0 || max(o.Tracks, o.StationTracks) > maxTracks:
		return fmt.Errorf("--tracks and --station-tracks must be between 1 and %d", maxTracks)
	case !(supplement >= 0 && supplement < 100):
		return errors.New("--supplement must be a percentage from 0 to below 100")
	case o.Decimal != "" && o.Decimal != "." && o.Decimal != ",":
		return fmt.Errorf("the decimal mark is a point or a comma, not %q", o.Decimal)
	}
	return o.validateDurations()
}

func (o *Options) validateDurations() error {
	for _, d := range []struct {
		flag  string
		value *time.Duration
	}{
		{"step", &o.Step}, {"headway", &o.Headway}, {"clearance", o.Clearance}, {"max-shift", o.MaxShift},
		{"max-stretch", o.MaxStretch}, {"period", &o.Period}, {"min-transfer", o.MinTransfer}, {"dwell-slack", o.DwellSlack},
	} {
		if value := valueOr(d.value, 0); value < 0 || value > 24*time.Hour || value%time.Second != 0 {
			return fmt.Errorf("--%s %s must be whole seconds, from 0 to 24h", d.flag, value)
		}
	}
	if period := cmp.Or(int64(o.Period/time.Second), hour); o.Kind == problem.Periodic && period%o.step() != 0 {
		return fmt.Errorf("the period, %s, is not a multiple of --step, %s", span(period), span(o.step()))
	}
	return nil
}
