package railway

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// problemOf makes a train of each route. "a|b" is a choice of tracks, and "-"
// holds nothing; these take no time, and all else 300 s. "a+b" holds both.
func problemOf(routes ...string) *dispatch.Problem {
	p := &dispatch.Problem{}
	for _, route := range routes {
		var train dispatch.Train
		stages := strings.Fields("- " + route + " -")
		for k, stage := range stages {
			tracks := strings.Split(stage, "|")
			var next []int
			for n := 0; k+1 < len(stages) && n <= strings.Count(stages[k+1], "|"); n++ {
				next = append(next, len(train)+len(tracks)+n)
			}
			for _, track := range tracks {
				op := dispatch.Operation{Successors: next}
				if track != "-" {
					op.MinDuration = int64(300 * end(len(tracks) == 1))
					for resource := range strings.SplitSeq(track, "+") {
						op.Resources = append(op.Resources, dispatch.Use{Resource: resource})
					}
				}
				train = append(train, op)
			}
		}
		p.Trains = append(p.Trains, train)
	}
	return p
}

func tracesOf(p *dispatch.Problem, line *Dispatch, s *dispatch.Solution) []Trace {
	steps := make([][]Step, len(p.Trains))
	for i, route := range timetable.Routes(p, s) {
		for _, step := range route {
			steps[i] = append(steps[i], Step{step.Operation, float64(step.Start), float64(step.End)})
		}
	}
	return line.Trace(steps)
}

// spell lists from the top the names, "=" for single track and "/" between branches; and then each train's ways.
func spell(p *dispatch.Problem) string {
	type item struct {
		y    float64
		text string
	}
	line := OfDispatch(p, -1)
	var items []item
	for _, s := range slices.Concat(line.Stations, line.Sections) {
		items = append(items, item{s.Middle(), s.Name + strings.TrimSuffix(fmt.Sprint(s.Tracks), "[]")})
	}
	for _, e := range line.Single {
		items = append(items, item{e.Middle(), "="})
	}
	for _, y := range line.Dividers {
		items = append(items, item{y, "/"})
	}
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(a.y, b.y) })
	var words []string
	for _, it := range items {
		words = append(words, it.text)
	}
	for _, t := range tracesOf(p, line, &dispatch.Solution{Events: p.Unhindered()}) {
		words = append(words, strings.Repeat("↓", end(t.Down))+strings.Repeat("↑", end(t.Up)))
	}
	return strings.Join(words, " ")
}

func TestTheLineIsFoundFromTheRoutes(t *testing.T) {
	for want, routes := range map[string][]string{
		"A = B[1 2] = C ↓ ↑":                    {"A_B B.1|B.2 B_C", "B_C B.1|B.2 A_B"},
		"A = B[1 2] = C[1 2] = D ↓ ↑":           {"A_B B.1|B.2 B_C", "C_D C.1|C.2 B_C"},
		"A = B[1 2] C[1 2] D ↓ ↑":               {"A_B B.1|B.2 B_C C.1|C.2 C_D", "D_C C.1|C.2 C_B B.1|B.2 A_B"},
		"S1 = S2 S3 = S4 ↓ ↑":                   {"T1_S1_to_S2 - T2_S2_to_S3 - T4_S3_to_S4", "T4_S3_to_S4 - T3_S2_to_S3 - T1_S1_to_S2"},
		"A = B[1 2] = C / B = D ↓ ↓ ↑":          {"A_B B.1|B.2 B_C", "A_B B.1|B.2 B_D", "B_D B.1|B.2 A_B"},
		"A[1 2] = B[1 2] ↓ ↑":                   {"A.1|A.2 A.e.out A-B B.w.in B.w.x B.1|B.2", "B.1|B.2 B.w.out B.w.x A-B A.e.in A.1|A.2"},
		"A B C ↓ ↑":                             {"A_1+A_2 A-B_1+B_1 B_1+B_2 B-C_1 C_1", "C_3+C_4 C-B_2+B_3 B_3+B_4 B-A_2 A_3"},
		"A = B[1 2] ↓ ↓↑":                       {"A_B B.1|B.2", "A_B B.1|B.2 A_B"},
		"r0 … r2[r0 r1 r2] = r4, r5[r4 r5] ↓ ↑": {"r0|r1|r2 r3 r4|r5", "r5 r3 r1"},
		"A = B[1 2] = C / X = Y[1 2] = Z ↓ ↓":   {"A_B B.1|B.2 B_C", "X_Y Y.1|Y.2 Y_Z"},
	} {
		if got := spell(problemOf(routes...)); got != want {
			t.Errorf("%q gives\n%s, not\n%s", routes, got, want)
		}
	}
}

// checkLooksValid fails if a train goes back in time, two cross on single track,
// or two stand on one lane at once.
func checkLooksValid(t *testing.T, name string, p *dispatch.Problem, s *dispatch.Solution) {
	t.Helper()
	type piece struct {
		train int
		a, b  Point
	}
	line := OfDispatch(p, -1)
	var pieces []piece
	var calls []Call
	for i, trace := range tracesOf(p, line, s) {
		calls = append(calls, trace.Calls...)
		for _, path := range trace.Paths {
			for k, b := range path[1:] {
				if pieces = append(pieces, piece{i, path[k], b}); b[0] < path[k][0]-1e-6 {
					t.Errorf("%s: train %d goes from %v to %v", name, i, path[k], b)
				}
			}
		}
	}
	slices.SortFunc(pieces, func(p, q piece) int { return cmp.Compare(p.a[0], q.a[0]) })
	at := func(p piece, time float64) float64 { return p.a[1] + (p.b[1]-p.a[1])*(time-p.a[0])/(p.b[0]-p.a[0]) }
	for k, p := range pieces {
		for _, q := range pieces[k+1:] {
			from, to := q.a[0], min(p.b[0], q.b[0])
			if from >= p.b[0] {
				break
			}
			before, after := at(p, from)-at(q, from), at(p, to)-at(q, to)
			if p.train == q.train || from >= to || before*after >= -1e-12 {
				continue
			}
			y := at(p, from+(to-from)*before/(before-after))
			if slices.ContainsFunc(line.Single, func(e Extent) bool { return e.Top+1e-6 < y && y < e.Bottom-1e-6 }) {
				t.Errorf("%s: trains %d and %d cross on single track at %.0f s", name, p.train, q.train, from)
			}
		}
	}
	slices.SortFunc(calls, func(a, b Call) int { return cmp.Compare(a.From, b.From) })
	until := map[float64]float64{}
	for _, c := range calls {
		if c.To > c.From && c.From < until[c.Y] {
			t.Errorf("%s: two trains stand on one lane of %s at %.0f s", name, line.Stations[c.Station].Name, c.From)
		}
		until[c.Y] = max(until[c.Y], c.To)
	}
}

func TestNoValidTimetableLooksLikeAConflict(t *testing.T) {
	for seed := uint64(1); seed < testenv.Cases(uint64(200)); seed += 2 {
		p := testproblems.Dispatch(seed)
		if s := testproblems.DispatchOptimum(p); s != nil {
			checkLooksValid(t, fmt.Sprint("seed ", seed), p, s)
		}
	}
}

func TestNoPublishedTimetableLooksLikeAConflict(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "data/displib/best/*.json.gz") {
		p := testproblems.ReadDispatch(t, filepath.Join(filepath.Dir(path), "..", filepath.Base(path)))
		data, err := jsonfile.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		s, err := p.ParseSolution(data)
		solution, ok := s.(*dispatch.Solution)
		if !ok {
			t.Fatal(err)
		}
		checkLooksValid(t, filepath.Base(path), p, solution)
	}
}
