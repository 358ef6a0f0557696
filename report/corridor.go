package report

import (
	"errors"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// corridor draws the line from top to bottom.
func (d *drawing) corridor(p *corridor.Problem, s problem.Solution) error {
	old, oldErr := solutionAs(d.opts.Against, p.Ideal())
	now, err := solutionAs(s, old)
	if err := errors.Join(oldErr, err); err != nil {
		return err
	}
	line := railway.OfCorridor(p)
	d.showStations(&line.Line)
	d.Title = p.Name
	if p.Period > 0 {
		d.Period, d.End = p.Period, p.Period
	}
	if s == nil {
		d.showPlanned(corridorRuns(line, old))
	} else {
		d.compare(corridorRuns(line, old), corridorRuns(line, now), nil)
	}
	if first, last := d.span(); p.Period > 0 { // leave out an empty night
		d.Start, d.End = max(first, 0), min(last, p.Period)
	}
	return nil
}

func corridorRuns(line *railway.Corridor, s *corridor.Solution) []run {
	runs := make([]run, len(s.Trains))
	for i, trace := range line.Trace(s) {
		runs[i] = run{id: s.Trains[i].ID, Trace: trace}
		for _, c := range trace.Calls {
			runs[i].moments = append(runs[i].moments, int64(c.Arrival), int64(c.Departure))
		}
	}
	return runs
}
