package linedive

import (
	"context"
	"math"
	"time"

	"github.com/railmilp/railmilp/decompose/colgen"
)

// passengerCuts puts passenger time into the objective (18):
//
//	min Σ c(q) λ(q) + α Σ passengers(k) z(k)
type passengerCuts struct {
	*Benders
	alpha     float64
	variables []colgen.Variable
	// weight is α Σ passengers(k).
	weight float64
	// until, if set, is when cuts stop being made.
	until time.Time
	made  []row
}

// startCuts turns the cuts on, for a share of the time that the context has left.
func (s *Solver) startCuts(ctx context.Context, alpha, share float64) error {
	benders, err := NewBenders(s.journeys, !s.opts.NoClusters)
	if err != nil {
		return err
	}
	if alpha == 0 {
		passengers := 0.0
		for _, trip := range s.net.Problem.Demand {
			passengers += trip.Passengers
		}
		alpha = 1 / max(passengers, 1)
	}
	c := &passengerCuts{Benders: benders, alpha: alpha}
	for _, k := range c.Commodities {
		c.variables = append(c.variables, colgen.Variable{Lower: k.Ideal, Upper: k.Ideal + 4*float64(s.net.Period), Cost: alpha * k.Passengers})
		c.weight += alpha * k.Passengers
	}
	if deadline, timed := ctx.Deadline(); timed && share < 1 {
		c.until = time.Now().Add(time.Duration(share * float64(time.Until(deadline))))
	}
	s.passenger = c
	return nil
}

func (c *passengerCuts) separate(ctx context.Context, at point) []row {
	if !c.until.IsZero() {
		var stop context.CancelFunc
		ctx, stop = context.WithDeadline(ctx, c.until)
		defer stop()
	}
	if ctx.Err() != nil || usesDummy(at) {
		return nil
	}
	var rows []row
	for _, cut := range c.Cuts(ctx, shares(at), at.Extra) {
		rows = append(rows, row{Lower: cut.Least, Upper: math.Inf(1), Extra: []colgen.Term{{Variable: cut.Commodity, Coef: 1}}, Keep: true, Data: cut})
	}
	c.made = append(c.made, rows...)
	return rows
}
