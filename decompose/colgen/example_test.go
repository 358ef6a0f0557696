package colgen_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/highs"
	"github.com/railmilp/railmilp/decompose/colgen"
	"github.com/railmilp/railmilp/internal/test/backendtest"
)

// queue gives each job, a group, a time. Columns and rows are both times: a
// column costs the job's weight times its time, and a row allows one job then.
type queue struct {
	weights []float64
	duals   map[int]float64
}

func (q *queue) Coefficient(time int, c colgen.Column[int]) float64 {
	if c.Data == time {
		return 1
	}
	return 0
}

func (q *queue) SetDuals(duals []colgen.Dual[int]) {
	q.duals = map[int]float64{}
	for _, d := range duals {
		q.duals[d.Row] = d.Value
	}
}

func (q *queue) Price(_, job int) []colgen.Column[int] {
	best := colgen.Column[int]{Group: job}
	for time := range q.weights {
		if cost := q.weights[job] * float64(time); cost-q.duals[time] < best.Cost-q.duals[best.Data] {
			best.Cost, best.Data = cost, time
		}
	}
	return []colgen.Column[int]{best}
}

func solveQueue(ctx context.Context, backend backends.Incremental) (colgen.Result[int], error) {
	q := &queue{weights: []float64{3, 2, 1}}
	m, err := colgen.New(backend, q, colgen.Options{Absent: []float64{100, 100, 100}})
	if err != nil {
		return colgen.Result[int]{}, err
	}
	defer m.Close()
	var rows []colgen.Row[int]
	for time := range q.weights {
		rows = append(rows, colgen.Row[int]{Lower: math.Inf(-1), Upper: 1, Keep: true, Data: time})
	}
	if err := m.AddRows(rows); err != nil {
		return colgen.Result[int]{}, err
	}
	return m.Solve(ctx, colgen.Run[int, int]{})
}

// Three jobs wait for one machine, at a least cost of 4. It needs HiGHS.
func Example() {
	backend, err := highs.Open()
	if err != nil {
		log.Fatal(err)
	}
	result, err := solveQueue(context.Background(), backend)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, result.Bound)
}

func TestExampleHasItsOptimum(t *testing.T) {
	result, err := solveQueue(t.Context(), backendtest.NeedIncremental(t, "highs"))
	if err != nil || !result.Converged || math.Abs(result.Objective-4) > 1e-6 || math.Abs(result.Bound-4) > 1e-6 {
		t.Errorf("got %+v, %v", result, err)
	}
}
