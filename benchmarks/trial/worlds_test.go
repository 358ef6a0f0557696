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
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/pesp"
	"github.com/railmilp/railmilp/problem/revision"
)

// world is a problem with all its timetables, and a way to read columns off one that
// shares no code with a model. A time that a timetable lacks is NaN.
type world struct {
	problem railmilp.Problem
	all     []railmilp.Solution
	read    func(railmilp.Solution) map[string]float64
}

func as[T any](value any) T {
	typed, _ := value.(T)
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

// revisionWorld has a train T that leaves the station A by the single track L, and an
// extra one X that comes the other way. T may be cancelled for every odd seed.
func revisionWorld(t *testing.T, seed uint64) world {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 3))
	p := as[*revision.Problem](parse(t, fmt.Sprintf(`{"kind": "revision", "version": 2, "existing": "movable", "horizon": %d,
		"weights": {"deviation": 1, "track_change": %d}, "sections": [
			{"id": "A", "type": "station", "tracks": [{"id": "1"}, {"id": "2"}], "clearance": 1}, {"id": "L", "type": "line", "tracks": [{"id": "1"}], "clearance": 1}],
		"trains": [{"id": "T", "direction": "down", "weight": 2, "events": [
			{"section": "A", "begin": 0, "end": 2, "min_duration": 1, "track": "1", "stop": %t}, {"section": "L", "begin": 2, "end": 3, "min_duration": 1, "track": "1"}]}],
		"insertions": [{"id": "X", "direction": "up", "depart": [%d, 3], "events": [{"section": "L", "min_duration": 1}, {"section": "A", "min_duration": 1}]}]}`,
		revisionEnd, 1+random.IntN(3), random.IntN(2) == 0, random.IntN(3))))
	w := world{problem: p}
	offer := func(s *revision.Solution) {
		if objective, ok := sound(p, s); ok {
			s.ObjectiveValue, w.all = objective, append(w.all, s)
		}
	}
	for _, x := range runsOf("X", "L", "A") {
		if seed%2 == 1 {
			p.Trains[0].CancelCost = new(float64(seed + 2))
			offer(&revision.Solution{Version: 2, Trains: []revision.Run{x}, Cancelled: []string{"T"}})
		}
		for _, run := range runsOf("T", "A", "L") {
			offer(&revision.Solution{Version: 2, Trains: []revision.Run{x, run}})
		}
	}
	w.read = readRevision
	return w
}

const revisionEnd = 6

// runsOf returns every way through two sections by revisionEnd.
func runsOf(train, first, second string) (runs []revision.Run) {
	for end := range problem.Instant(revisionEnd + 1) {
		for middle := range end {
			for begin := range middle {
				for _, track := range []string{"1", "2"} {
					on := map[string]string{"A": track, "L": "1"}
					runs = append(runs, revision.Run{ID: train, Events: []revision.Slot{
						{Section: first, Begin: begin, End: middle, Track: on[first]}, {Section: second, Begin: middle, End: end, Track: on[second]},
					}})
				}
			}
		}
	}
	return runs
}

func readRevision(s railmilp.Solution) map[string]float64 {
	slots := map[string]revision.Slot{}
	for _, run := range as[*revision.Solution](s).Trains {
		for _, slot := range run.Events {
			slots[run.ID+slot.Section] = slot
		}
	}
	ta, runs := slots["TA"]
	tl, xl, xa := slots["TL"], slots["XL"], slots["XA"]
	values := map[string]float64{
		"obj": s.Objective(), "time(X,L)": float64(xl.Begin), "time(X,A.end)": float64(xa.End), "take(X,A.2)": oneIf(xa.Track == "2"), "slow(X,A.end)": float64(xa.End - xl.Begin - 2),
		"time(T,A)": math.NaN(), "time(T,L)": math.NaN(), "take(T,A.1)": oneIf(ta.Track == "1"), "track_change(T,A)": oneIf(ta.Track == "2"), "late(T,L.end)": float64(max(tl.End-3, 0)),
		"ahead(T,X,A)": oneIf(ta.Track == xa.Track && ta.Begin < xa.Begin), "ahead(X,T,L.1)": oneIf(runs && xl.Begin < tl.Begin),
	}
	if runs {
		values["time(T,A)"], values["time(T,L)"] = float64(ta.Begin), float64(tl.Begin)
	}
	return values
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
