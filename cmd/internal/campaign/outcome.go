package campaign

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/problem"
)

// outcome is what a run says of itself.
type outcome struct {
	Status         Status   `json:"status"`
	Objective      *float64 `json:"objective"`
	Bound          *float64 `json:"bound"`
	FirstSolution  *float64 `json:"first_solution_seconds"`
	Method         string   `json:"method"`
	Backend        string   `json:"backend"`
	BackendVersion string   `json:"backend_version"`

	stats map[string]float64
}

// readOutcome reads a run's exit status and standard output.
func readOutcome(r run, code int, output string) outcome {
	c := lastObject(output)
	for key, text := range r.Patterns {
		pattern, err := regexp.Compile(text)
		if err != nil {
			continue // Load has compiled it.
		}
		switch matches := pattern.FindAllStringSubmatch(output, -1); {
		case matches == nil:
		case key == "objective":
			c.Objective = number(matches[len(matches)-1][1])
		case key == "bound":
			c.Bound = number(matches[len(matches)-1][1])
		case c.Status != Infeasible:
			c.Status = Status(key)
		}
	}
	if code == exitInfeasible && !slices.Contains(r.ExitCodes, code) {
		c.Status = Infeasible
	}
	return c
}

// lastObject reads the JSON object that ends an output, on one line or several.
func lastObject(output string) outcome {
	object := []byte(output[strings.LastIndex(output, "\n{")+1:])
	c := outcome{stats: map[string]float64{}}
	var top, stats map[string]json.RawMessage
	if json.Unmarshal(object, &top) != nil {
		return c
	}
	// A value of the wrong type is left out, and the rest are still read.
	_ = json.Unmarshal(object, &c)
	_ = json.Unmarshal(top["stats"], &stats)
	c.Objective, c.Bound = number(string(top["objective"])), number(string(top["bound"]))
	c.FirstSolution = number(string(top["first_solution_seconds"]))
	keep := func(key string, raw json.RawMessage) {
		if value := number(string(raw)); value != nil {
			c.stats[key] = *value
		}
	}
	for key, raw := range stats {
		keep(key, raw)
	}
	for _, key := range []string{"rows", "columns", "integers", "nonzeros", "write_seconds"} {
		keep(key, top[key])
	}
	keep("own_seconds", top["seconds"])
	return c
}

// number returns nil unless a text is a finite number.
func number(text string) *float64 {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}

func (r *Row) recordExport(c outcome, model string) {
	info, err := os.Stat(model)
	if err != nil {
		r.fail(Crashed, "it wrote no model to {solution}")
		return
	}
	r.Status, r.Stats = Exported, c.stats
	r.Stats["bytes"] = float64(info.Size())
}

func (r *Row) recordImport(toolkit *railmilp.Toolkit, c outcome, problemPath string) {
	if _, err := toolkit.ReadProblem(problemPath); err != nil {
		r.fail(Rejected, err.Error())
		return
	}
	r.Status, r.Stats = Imported, c.stats
}

// recordSolve takes the objective from the problem's Check of the solution file.
// Only a rival may claim one without a file, and it stays unchecked.
func (r *Row) recordSolve(toolkit *railmilp.Toolkit, c outcome, rival bool, problemPath, solutionPath string) {
	r.Objective, r.Bound, r.Stats, r.Method = c.Objective, c.Bound, c.stats, c.Method
	r.Solver, r.SolverVersion = cmp.Or(c.Backend, r.Solver), cmp.Or(c.BackendVersion, r.SolverVersion)
	p, err := toolkit.ReadProblem(problemPath)
	if err != nil {
		r.fail(Crashed, err.Error())
		return
	}
	r.Maximise = p.Goal().Maximise
	if exists(solutionPath) {
		objective, err := check(p, solutionPath)
		if err != nil {
			r.fail(Rejected, err.Error())
			return
		}
		r.Objective, r.Checked = &objective, true
	}
	switch {
	case !rival && c.Objective != nil && !r.Checked:
		r.fail(Rejected, "it printed an objective but wrote no solution")
	case !rival && c.Objective != nil && !Same(*c.Objective, *r.Objective):
		r.fail(Rejected, fmt.Sprintf("it printed the objective %.15g, but its solution's is %.15g", *c.Objective, *r.Objective))
	case c.Status == Infeasible && r.Checked:
		r.fail(Rejected, "it claimed that the problem is infeasible, but wrote a solution")
	case c.Status == Infeasible:
		r.Status, r.Objective, r.Bound = Infeasible, nil, nil
	case r.Objective == nil:
		r.Status = Unknown
	case c.Status == Optimal:
		r.Status, r.Bound = Optimal, r.Objective
	default:
		r.Status = Feasible
	}
}

func check(p problem.Problem, solutionPath string) (float64, error) {
	solution, err := railmilp.ReadSolution(solutionPath, p)
	if err != nil {
		return 0, err
	}
	verdict := p.Check(solution)
	return verdict.Objective, verdict.Err()
}

// Same reports whether two objectives differ by no more than rounding.
func Same(a, b float64) bool {
	return math.Abs(a-b) <= max(1e-6, 1e-9*max(math.Abs(a), math.Abs(b)))
}

// recordTrace keeps the improvements that lead up to the row's objective. That
// counts from when it was traced or written, or else from the end of the run.
func (r *Row) recordTrace(h history) {
	goal, final := problem.Goal{Maximise: r.Maximise}, Point{min(cmp.Or(h.written, r.Seconds), r.Seconds), *r.Objective}
	for _, point := range h.points {
		if Same(point.Objective, final.Objective) {
			final.Seconds = min(point.Seconds, final.Seconds)
			break
		}
		improves := len(r.Trace) == 0 || goal.Better(point.Objective, r.Trace[len(r.Trace)-1].Objective)
		if improves && goal.Better(final.Objective, point.Objective) && point.Seconds <= final.Seconds {
			r.Trace = append(r.Trace, point)
		}
	}
	r.Trace = append(r.Trace, final)
}

// readTrace returns a trace file's objectives in order of time, as far as the
// file can be read.
func readTrace(path string) []Point {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = f.Close() }()
	reader := csv.NewReader(f)
	header, _ := reader.Read()
	secondsAt, objectiveAt := slices.Index(header, "seconds"), slices.Index(header, "objective")
	var points []Point
	for secondsAt >= 0 && objectiveAt >= 0 {
		record, err := reader.Read()
		if err != nil {
			break
		}
		if seconds, objective := number(record[secondsAt]), number(record[objectiveAt]); seconds != nil && objective != nil {
			points = append(points, Point{max(0, *seconds), *objective})
		}
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return points
}
