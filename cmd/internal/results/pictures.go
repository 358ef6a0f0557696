package results

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/cmd/internal/chart"
)

// picture is a chart of the report. Name is that of its files.
type picture struct {
	Name, Title, Caption string
	chart                chart.Chart
}

// instant is the least time that is told apart from none.
const instant = 1e-3

// pictures returns the charts that have something to show.
func (r *Report) pictures() []picture {
	all := []picture{
		{"profile-solved", "Performance profile: time to solve",
			"The share of its runs that each entry solved, exported or imported within a factor of the fastest run on the same problem.", r.profile(timeToSolve)},
		{"profile-best", "Performance profile: time to the best solution",
			"The same for the time to reach the best objective that any run found.", r.profile(r.timeToBest())},
		{"time-against-gap", "Time against gap", "A point for each run that has a solution.", r.timeAgainstGap()},
		{"gap-over-time", "Gap over time", "The mean primal gap, which is 100 % until a run's first solution.", r.gapOverTime()},
	}
	return slices.DeleteFunc(all, func(p picture) bool {
		return !slices.ContainsFunc(p.chart.Series, func(s chart.Series) bool { return len(s.Points) > 0 })
	})
}

func timeToSolve(r run) float64 {
	if r.finished() {
		return max(instant, r.Seconds)
	}
	return math.NaN()
}

func (r *Report) timeToBest() func(run) float64 {
	best := map[string]float64{}
	for _, one := range r.runs {
		if earlier, ok := best[one.Problem]; one.Checked && (!ok || one.subject.goal.Better(one.objective(), earlier)) {
			best[one.Problem] = one.objective()
		}
	}
	return func(one run) float64 {
		if value, ok := best[one.Problem]; !ok || len(one.Trace) == 0 || !campaign.Same(one.objective(), value) {
			return math.NaN()
		}
		return max(instant, one.Trace[len(one.Trace)-1].Seconds)
	}
}

// profile is Dolan and Moré's: for each entry, the distribution of its runs'
// times over the least time of any run on the same problem.
func (r *Report) profile(time func(run) float64) chart.Chart {
	c := chart.Chart{X: chart.Axis{Label: "Factor of the fastest", Log: true}, Y: chart.Axis{Label: "Runs (%)"}, Steps: true}
	type contest struct {
		problem string
		task    campaign.Task
	}
	fastest := map[contest]float64{}
	for _, one := range r.runs {
		key := contest{one.Problem, one.Task}
		if t := time(one); t > 0 && (fastest[key] == 0 || t < fastest[key]) {
			fastest[key] = t
		}
	}
	if len(fastest) == 0 {
		return c
	}
	ratio := func(one run) float64 { return time(one) / fastest[contest{one.Problem, one.Task}] }
	end := 1.5 * max(2, most(measured(r.runs, ratio)))
	for _, l := range r.entryLines(r.runs) {
		points, share := []chart.Point{{X: 1}}, 0.0
		for i, x := range slices.Sorted(slices.Values(measured(l.runs, ratio))) {
			share = 100 * float64(i+1) / float64(len(l.runs))
			if x == points[len(points)-1].X {
				points = points[:len(points)-1]
			}
			points = append(points, chart.Point{X: x, Y: share})
		}
		c.Series = append(c.Series, chart.Series{Name: l.labels[0], Points: append(points, chart.Point{X: end, Y: share})})
	}
	return c
}

func (r *Report) timeAgainstGap() chart.Chart {
	c := chart.Chart{X: chart.Axis{Label: "Time (s)", Log: true}, Y: chart.Axis{Label: "Gap (%)"}}
	for _, l := range r.entryLines(filter(r.runs, func(one run) bool { return !math.IsNaN(one.gap()) })) {
		s := chart.Series{Name: l.labels[0]}
		for _, one := range l.runs {
			s.Points = append(s.Points, chart.Point{X: max(instant, one.Seconds), Y: 100 * one.gap()})
		}
		c.Series = append(c.Series, s)
	}
	return c
}

func (r *Report) gapOverTime() chart.Chart {
	const samples = 120
	c := chart.Chart{X: chart.Axis{Label: "Time (s)", Log: true}, Y: chart.Axis{Label: "Mean primal gap (%)"}, Steps: true}
	for _, l := range r.entryLines(filter(r.runs, func(one run) bool { return !math.IsNaN(one.primalIntegral()) })) {
		s := chart.Series{Name: l.labels[0]}
		end := most(measured(l.runs, func(one run) float64 { return one.TimeLimit }))
		for i := samples; i >= 0; i-- {
			at := end * math.Pow(min(0.1, instant/end), float64(i)/samples)
			s.Points = append(s.Points, chart.Point{X: at, Y: 100 * mean(measured(l.runs, func(one run) float64 { return one.primalGapAt(at) }))})
		}
		c.Series = append(c.Series, s)
	}
	return c
}
