package trial_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/pesptest"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/pesp"
)

// world is a problem with all its timetables, and a way to read columns off one that
// shares no code with a model. A time that a timetable lacks is NaN.
type world struct {
	problem railmilp.Problem
	all     []railmilp.Solution
	read    func(railmilp.Solution) map[string]float64
}

func as[T railmilp.Solution](s railmilp.Solution) T {
	typed, _ := s.(T)
	return typed
}

func oneIf(holds bool) float64 { return map[bool]float64{true: 1}[holds] }

func parse(t *testing.T, text string) railmilp.Problem {
	t.Helper()
	p, err := railmilp.ParseProblem([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// sound reports whether a timetable keeps every rule, whatever objective it claims, and gives the true one.
func sound(p railmilp.Problem, s railmilp.Solution) (float64, bool) {
	verdict := p.Check(s)
	return verdict.Objective, verdict.OK() || verdict.Violations[0].Rule == "objective"
}

// dispatchWorld has two trains, each of which takes one of two tracks by a deadline.
func dispatchWorld(t *testing.T, seed uint64) world {
	t.Helper()
	const end = 6
	random := rand.New(rand.NewPCG(seed, 3))
	var trains []string
	for range 2 {
		trains = append(trains, fmt.Sprintf(`[{"name": "ready", "start_lb": %d, "start_ub": 1, "successors": [1, 2]},
			{"name": "S.1", "min_duration": 1, "resources": [{"resource": "S.1", "release_time": 1}], "successors": [3]},
			{"name": "S.2", "min_duration": %d, "resources": [{"resource": "S.2", "release_time": 1}], "successors": [3]},
			{"name": "out", "start_ub": %d, "successors": []}]`, random.IntN(2), 2+random.IntN(3), end))
	}
	w := world{problem: parse(t, `{"train_names": ["A", "B"], "trains": [`+strings.Join(trains, ",")+`], "objective": [
		{"type": "op_delay", "train": 0, "operation": 3, "threshold": 2, "coeff": 2}, {"type": "op_delay", "train": 1, "operation": 3, "threshold": 2, "coeff": 3}]}`)}
	const ways = 2 * 2 * (end + 1) * (end + 1)
	for n := range ways * ways {
		s, rest := &dispatch.Solution{}, int64(n)
		digit := func(base int64) (d int64) { d, rest = rest%base, rest/base; return d }
		for train := range 2 {
			s.Events = append(s.Events, dispatch.Event{Train: train, Time: digit(2)},
				dispatch.Event{Train: train, Operation: 1 + int(digit(2)), Time: digit(end + 1)}, dispatch.Event{Train: train, Operation: 3, Time: digit(end + 1)})
		}
		slices.SortStableFunc(s.Events, func(a, b dispatch.Event) int { return int(a.Time - b.Time) })
		if objective, ok := sound(w.problem, s); ok {
			s.ObjectiveValue, w.all = int64(objective), append(w.all, s)
		}
	}
	w.read = func(s railmilp.Solution) map[string]float64 {
		values := map[string]float64{}
		for _, e := range as[*dispatch.Solution](s).Events {
			switch train := "AB"[e.Train:][:1]; e.Operation {
			case 1, 2:
				values["time("+train+",S)"], values["take("+train+",S.1)"] = float64(e.Time), oneIf(e.Operation == 1)
			case 3:
				values["time("+train+",out)"], values["late("+train+",out)"] = float64(e.Time), float64(max(e.Time-2, 0))
			}
		}
		shared, lead := values["take(A,S.1)"] == values["take(B,S.1)"], values["time(B,S)"]-values["time(A,S)"]
		values["ahead(A,B,S)"], values["ahead(B,A,S)"] = oneIf(shared && lead > 0), oneIf(shared && lead < 0)
		return values
	}
	return w
}

func corridorWorld(_ *testing.T, seed uint64) world {
	p := corridortest.Random(seed, 3)
	p.Period = 0
	w := world{problem: p}
	corridortest.Each(p, func(s *corridor.Solution) {
		w.all = append(w.all, &corridor.Solution{ObjectiveValue: s.ObjectiveValue, Trains: slices.Clone(s.Trains), Cancelled: slices.Clone(s.Cancelled)})
	})
	w.read = func(s railmilp.Solution) map[string]float64 {
		values := map[string]float64{}
		for _, train := range p.Trains {
			time := fmt.Sprintf("time(%s,%s)", train.ID, train.Calls[0].Station)
			values[time], values["runs("+train.ID+")"] = math.NaN(), 0
			for _, run := range as[*corridor.Solution](s).Trains {
				if run.ID == train.ID {
					values[time], values["runs("+train.ID+")"] = float64(*run.Calls[0].Departure), 1
				}
			}
		}
		return values
	}
	return w
}

func periodicWorld(_ *testing.T, seed uint64) world {
	p := periodictest.Random(seed)
	w := world{problem: p}
	for _, s := range periodictest.Timetables(p) {
		if s.ObjectiveValue = periodictest.Value(p, s); !math.IsInf(s.ObjectiveValue, 0) {
			w.all = append(w.all, s)
		}
	}
	w.read = func(s railmilp.Solution) map[string]float64 {
		values := map[string]float64{}
		for _, line := range as[*periodic.Solution](s).Lines {
			for _, call := range line.Out[:len(line.Out)-1] {
				values[fmt.Sprintf("clock(%s,out,%s)", line.ID, call.Station)] = float64(arith.Mod(int64(*call.Departure), p.Period))
			}
		}
		return values
	}
	return w
}

func pespWorld(_ *testing.T, seed uint64) world {
	p := pesptest.Random(seed)
	w := world{problem: p}
	for _, s := range pesptest.Timetables(p) {
		w.all = append(w.all, s)
	}
	w.read = func(s railmilp.Solution) map[string]float64 {
		values, times := map[string]float64{}, map[int]int{}
		for _, e := range as[*pesp.Solution](s).Times {
			times[e.Event] = e.Time
		}
		for _, a := range p.Activities {
			values[fmt.Sprintf("slack(%d)", a.ID)] = float64(arith.Mod(times[a.To]-times[a.From]-a.Lower, p.Period))
		}
		return values
	}
	return w
}
