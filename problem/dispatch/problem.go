package dispatch

import (
	"strconv"

	"github.com/railmilp/railmilp/problem"
)

// Problem is a dispatching problem. All times are whole seconds.
type Problem struct {
	Trains      []Train      `json:"trains" required:"true"`
	Objective   []Cost       `json:"objective" required:"true"`
	Connections []Connection `json:"connections,omitempty"`
	// TrainNames, if given, has a name for each train.
	TrainNames []string `json:"train_names,omitempty"`
	// Name and Note are free text.
	Name string `json:"name,omitempty"`
	Note string `json:"note,omitempty"`
}

// Train lists operations in topological order, from the entry to the exit.
type Train []Operation

// Operation is one step that a train may take. It ends when the next starts.
type Operation struct {
	// Name is optional, and only for people.
	Name        string `json:"name,omitempty"`
	StartLB     int64  `json:"start_lb,omitempty"`
	StartUB     *int64 `json:"start_ub,omitempty"`
	MinDuration int64  `json:"min_duration,omitempty"`
	Resources   []Use  `json:"resources,omitempty"`
	Successors  []int  `json:"successors" required:"true"`
}

// Use is an operation's hold on a resource, which stays closed to other trains
// for ReleaseTime after the operation ends.
type Use struct {
	Resource    string `json:"resource" required:"true"`
	ReleaseTime int64  `json:"release_time,omitempty"`
}

// OpDelay is the only type of cost.
const OpDelay = "op_delay"

// Cost charges Increment + Coeff × (t − Threshold) if the operation is used and
// starts at t ≥ Threshold.
type Cost struct {
	Type      string `json:"type" required:"true"`
	Train     int    `json:"train" required:"true"`
	Operation int    `json:"operation" required:"true"`
	Threshold int64  `json:"threshold,omitempty"`
	Coeff     int64  `json:"coeff,omitempty"`
	Increment int64  `json:"increment,omitempty"`
}

// At returns the cost of starting the operation at time t.
func (c Cost) At(t int64) int64 {
	if t < c.Threshold {
		return 0
	}
	return c.Increment + c.Coeff*(t-c.Threshold)
}

// Connection bounds the time from the start of each used From operation to the
// start of each used To operation.
type Connection struct {
	From End    `json:"from" required:"true"`
	To   End    `json:"to" required:"true"`
	Min  int64  `json:"min,omitempty"`
	Max  *int64 `json:"max,omitempty"`
}

// End is one side of a connection.
type End struct {
	Train      int   `json:"train" required:"true"`
	Operations []int `json:"operations" required:"true"`
}

// Solution lists the start of every used operation, in the order they happen.
type Solution struct {
	ObjectiveValue int64   `json:"objective_value"`
	Events         []Event `json:"events" required:"true"`
}

// Event is the start of an operation.
type Event struct {
	Time      int64 `json:"time" required:"true"`
	Train     int   `json:"train" required:"true"`
	Operation int   `json:"operation" required:"true"`
}

// Objective returns the value that the solution claims.
func (s *Solution) Objective() float64 { return float64(s.ObjectiveValue) }

// Kind returns [problem.Dispatch].
func (p *Problem) Kind() problem.Kind { return problem.Dispatch }

// Goal says that the cost is an integer to be minimised.
func (p *Problem) Goal() problem.Goal { return problem.Goal{Step: 1} }

// TrainName returns the name of a train, or "T" and its index if it has none.
func (p *Problem) TrainName(train int) string {
	if train < len(p.TrainNames) {
		return p.TrainNames[train]
	}
	return "T" + strconv.Itoa(train)
}

// OperationName returns the name of an operation, or its index if it has none.
func (p *Problem) OperationName(train, operation int) string {
	if name := p.Trains[train][operation].Name; name != "" {
		return name
	}
	return strconv.Itoa(operation)
}
