// Package linecolumns leads from the columns of a periodic model back to a
// timetable, with or without the model at hand.
package linecolumns

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
)

// Columns says which of a model's columns give the timetable. Its JSON is stored
// in exported models, so its keys keep their meaning for good.
type Columns struct {
	// Departs and Lanes hold each leg's columns: its departure in steps, and a binary
	// for its second lane, or -1.
	Departs []int32 `json:"departs,omitempty"`
	Lanes   []int32 `json:"lanes,omitempty"`
	// Paths holds instead, for each run of legs in turn, the departures to choose from.
	// Their binaries are the first columns, in this order.
	Paths [][][]network.Departure `json:"paths,omitempty"`
}

// Record returns the columns as an exported model stores them.
func (c Columns) Record() []byte {
	record, _ := json.Marshal(c) // of whole numbers, which cannot fail
	return record
}

// Recorded is [Columns.Reader] for a record.
func Recorded(j *network.Journeys, record []byte, columns int) (formulate.Reader, error) {
	var c Columns
	if json.Unmarshal(record, &c) != nil || !c.fit(j.Net, columns) {
		return nil, errors.New("its record of what the columns stand for is damaged; export the model again")
	}
	return c.Reader(j, columns), nil
}

// fit reports whether the columns are among so many, and stand for the network's legs.
func (c Columns) fit(n *network.Network, columns int) bool {
	if c.Paths == nil {
		return len(c.Departs) == len(n.Legs) && len(c.Lanes) == len(n.Legs) &&
			slices.Min(c.Departs) >= 0 && slices.Min(c.Lanes) >= -1 && int(max(slices.Max(c.Departs), slices.Max(c.Lanes))) < columns
	}
	outside := func(d network.Departure) bool {
		return d.Slot < 0 || int(d.Slot) >= n.Slots || d.Lane < 0 || d.Lane > 1
	}
	legs := 0
	for _, paths := range c.Paths {
		for _, path := range paths {
			if len(path) == 0 || len(path) != len(paths[0]) || slices.ContainsFunc(path, outside) {
				return false
			}
		}
		if len(paths) > 0 {
			legs, columns = legs+len(paths[0]), columns-len(paths)
		}
	}
	return legs <= len(n.Legs) && columns >= 0
}

// Reader returns what reads the answers to a model of at least so many columns. It
// keeps their times: a periodic timetable has no earliest ones.
func (c Columns) Reader(j *network.Journeys, columns int) formulate.Reader {
	return func(a formulate.Answer) (decoded formulate.Decoded, err error) {
		if len(a.Values) < columns {
			return decoded, fmt.Errorf("there are %d values for %d columns", len(a.Values), columns)
		}
		read := c.readDepartures
		if c.Paths != nil {
			read = c.readPaths
		}
		t, err := read(j.Net, a.Values)
		if err != nil {
			return decoded, err
		}
		if a.Times == formulate.EarliestTimes {
			decoded.Notes = []string{"a periodic timetable has no earliest times, so the solver's are kept"}
		}
		decoded.Solution, err = j.Checked(t)
		return decoded, err
	}
}

// whole rounds a value, and reports whether it was within a solver's tolerance of that.
func whole(value float64) (int, bool) {
	rounded := math.Round(value)
	if math.Abs(value-rounded) <= 0.01 && math.Abs(rounded) <= math.MaxInt32 {
		return int(rounded), true
	}
	return 0, false
}

func (c Columns) readDepartures(n *network.Network, values []float64) (network.Timetable, error) {
	t := make(network.Timetable, len(n.Legs))
	for leg := range t {
		station := n.Problem.Stations[n.Legs[leg].From].ID
		steps, onGrid := whole(values[c.Departs[leg]])
		if !onGrid {
			return nil, fmt.Errorf("%s leaves %s at %g s, which is off the %d s grid", n.TrainName(leg), station, values[c.Departs[leg]]*float64(n.Step), n.Step)
		}
		t[leg].Slot = int16(arith.Mod(steps, n.Slots))
		if c.Lanes[leg] < 0 {
			continue
		}
		lane, chosen := whole(values[c.Lanes[leg]])
		if !chosen || lane < 0 || lane > 1 {
			return nil, fmt.Errorf("%s leaves %s on lane %g, which is neither 1 nor 2", n.TrainName(leg), station, values[c.Lanes[leg]]+1)
		}
		t[leg].Lane = int16(lane)
	}
	return t, nil
}

func (c Columns) readPaths(n *network.Network, values []float64) (network.Timetable, error) {
	var t network.Timetable
	for _, paths := range c.Paths {
		var chosen [][]network.Departure
		for i, path := range paths {
			if count, ok := whole(values[i]); !ok || count < 0 || count > 1 {
				return nil, fmt.Errorf("%s takes %g of a path, and not all or none of it", n.TrainName(len(t)), values[i])
			} else if count == 1 {
				chosen = append(chosen, path)
			}
		}
		if len(chosen) != 1 {
			break
		}
		t, values = append(t, chosen[0]...), values[len(paths):]
	}
	if len(t) < len(n.Legs) {
		return nil, fmt.Errorf("the values do not choose one path for %s", n.TrainName(len(t)))
	}
	return t, nil
}
