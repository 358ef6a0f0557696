package hints

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/validinequalities"
	"github.com/railmilp/railmilp/writers"
)

// Request says which hints are wanted. A file that is not is "".
type Request struct {
	Format                  writers.Format
	Relaxed                 bool
	Lazy, UserCuts          bool
	Map, Priorities, Blocks string
}

func ending(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

func (r Request) benders() bool { return ending(r.Blocks) == ".ann" }

// Validate refuses, before a model is built, what cannot be written.
func (r Request) Validate() error {
	pooled := r.Lazy || r.UserCuts
	switch {
	case r.Format != writers.MPS && r.Format != writers.LP && (r.Lazy || r.Map+r.Priorities+r.Blocks != ""):
		return errors.New("--map, --lazy, --priorities and --blocks are for MPS and LP")
	case r.Relaxed && (pooled || r.Priorities != "" || r.benders()):
		return errors.New("--lazy, --cuts-as user, --priorities and Benders blocks steer a search over integers, which --relax leaves out")
	case r.Map != "" && ending(r.Map) != ".csv":
		return fmt.Errorf("%s: the name of a map must end in .csv", r.Map)
	case r.Blocks != "" && !r.benders() && ending(r.Blocks) != ".dec":
		return fmt.Errorf("%s: the name of a file of blocks must end in .dec (SCIP, GCG) or .ann (CPLEX's Benders decomposition)", r.Blocks)
	case pooled && r.benders():
		return errors.New("CPLEX's Benders decomposition takes no lazy constraints or user cuts; leave those out, or write .dec blocks")
	case r.Priorities != "":
		return writers.CheckPrioritiesName(r.Priorities)
	}
	return nil
}

// Plan holds the hints for one model.
type Plan struct {
	// Pools has one for each row, or is nil.
	Pools []writers.Pool
	// Notes say in words which rows are in pools.
	Notes []string

	request Request
	f       *formulate.Formulation
}

// New plans the hints for a formulation that has the given cuts. It splits
// two-sided rows of the model where a hint needs that.
func New(r Request, f *formulate.Formulation, cuts []validinequalities.Family) (*Plan, error) {
	p := &Plan{request: r, f: f}
	if r.Blocks != "" { // Benders takes no range, and a .dec file then fits both formats
		splitRanges(f.Model, func(milp.Row) bool { return true })
	}
	p.fillPools(cuts)
	if r.Blocks != "" { // so that no model is written without them
		if err := p.writeBlocks(io.Discard, f.Model); err != nil {
			return nil, fmt.Errorf("%s: %w", r.Blocks, err)
		}
	}
	return p, nil
}

// WriteFiles writes the files that go with the model, which is the formulation's
// or its relaxation.
func (p *Plan) WriteFiles(m *milp.Model) error {
	write := func(path string, fill func(io.Writer, *milp.Model) error) error {
		if path == "" {
			return nil
		}
		return atomicfile.WriteZipped(path, func(w io.Writer) error { return fill(w, m) })
	}
	return cmp.Or(write(p.request.Map, p.writeMap), write(p.request.Priorities, p.writePriorities), write(p.request.Blocks, p.writeBlocks))
}

func (p *Plan) writePriorities(w io.Writer, m *milp.Model) error {
	priorities := make([]int, m.NumCols())
	for c := range milp.Col(m.NumCols()) {
		priorities[c] = priority(m, c, p.f.Column(c))
	}
	return writers.WritePriorities(w, m, priorities, p.request.Priorities)
}

// priority puts first what settles most else. A time needs no branching once the
// choices are made.
func priority(m *milp.Model, c milp.Col, about formulate.Meaning) int {
	const none, otherBinary, betweenTrains, choice, pricedChoice = 0, 1, 2, 3, 4
	switch {
	case about.Family == "board" || about.Family == "flow": // passengers follow the timetable
		return otherBinary
	case about.OtherTrain != "":
		return betweenTrains
	case !isBinary(m, c) || about.Family == "time":
		return none
	case about.Train == "":
		return otherBinary
	case m.Cost[c] == 0:
		return choice
	}
	return pricedChoice
}

func isBinary(m *milp.Model, c milp.Col) bool {
	return m.Integer[c] && m.Lower[c] == 0 && m.Upper[c] == 1
}

// writeBlocks gives each train a block, unless they are for Benders.
func (p *Plan) writeBlocks(w io.Writer, m *milp.Model) error {
	if p.request.benders() {
		return writers.WriteBenders(w, m, p.request.Format)
	}
	blocks, numbers := make([]int, m.NumCols()), map[string]int{}
	for c := range milp.Col(m.NumCols()) {
		if about := p.f.Column(c); about.Train != "" && cmp.Or(about.OtherTrain, about.Train) == about.Train {
			numbers[about.Train] = cmp.Or(numbers[about.Train], len(numbers)+1)
			blocks[c] = numbers[about.Train]
		}
	}
	if len(numbers) == 0 {
		return errors.New("a .dec file has a block for each train, and this model ties no column to one; write .ann blocks, or none")
	}
	return writers.WriteBlocks(w, m, p.request.Format, blocks)
}
