package importers_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

// stop is a call of a random timetable. Its station is an index into stopNames.
type stop struct {
	station            int
	arrival, departure problem.Instant
}

// plan holds the trains T0, T1 and so on, which all leave between 8:00 and 9:00.
type plan [][]stop

func stopNames() []string { return []string{"Alder", "Beech", "Cedar", "Düne", "Elm", "Fir"} }

// randomPlan has a train that stops everywhere, and others that skip stations, run
// back or repeat another. Its times are multiples of grain.
func randomPlan(random *rand.Rand, grain int) plan {
	draw := func(least, most int) problem.Instant {
		return problem.Instant((least + random.IntN(most-least)) / grain * grain)
	}
	var trains plan
	for i := range 2 + random.IntN(5) {
		var train []stop
		at, back := 8*3600+draw(0, 1700), i > 0 && random.IntN(2) == 0
		for k := range stopNames() {
			if end := k == 0 || k == len(stopNames())-1; end || i == 0 || random.IntN(3) > 0 {
				wait := draw(0, 150)
				if end {
					wait = 0
				}
				train = append(train, stop{map[bool]int{false: k, true: len(stopNames()) - 1 - k}[back], at, at + wait})
				at += wait
			}
			at += draw(grain, 400)
		}
		if trains = append(trains, train); random.IntN(3) == 0 {
			twin, later := slices.Clone(train), 1800+draw(0, 100)
			for k := range twin {
				twin[k].arrival, twin[k].departure = twin[k].arrival+later, twin[k].departure+later
			}
			trains = append(trains, twin)
		}
	}
	return trains
}

func (p plan) calls() (rows [][]sheet.Value) {
	for i, train := range p {
		for _, s := range train {
			rows = append(rows, []sheet.Value{
				sheet.Text(fmt.Sprint("T", i)), sheet.Text(stopNames()[s.station]), sheet.Time(int64(s.arrival)), sheet.Time(int64(s.departure)),
			})
		}
	}
	return rows
}

func (p plan) grid(turned bool) string {
	cells := [][]string{append([]string{"number"}, stopNames()...)}
	for i, train := range p {
		row := append([]string{fmt.Sprint("T", i)}, slices.Repeat([]string{"|"}, len(stopNames()))...)
		for _, s := range train {
			row[1+s.station] = fmt.Sprintf("%s-%s", s.arrival, s.departure)
		}
		cells = append(cells, row)
	}
	var text strings.Builder
	for i := range map[bool]int{true: len(cells), false: len(cells[0])}[turned] {
		if turned {
			fmt.Fprintln(&text, strings.Join(cells[i], ";"))
			continue
		}
		for _, row := range cells {
			text.WriteString(row[i] + ";")
		}
		text.WriteString("\n")
	}
	return text.String()
}

func (p plan) feed() feed {
	f := valley()
	f["stops.txt"], f["trips.txt"] = "stop_id,stop_name\n", "route_id,service_id,trip_id\n"
	f["stop_times.txt"] = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
	for s, name := range stopNames() {
		f.with("stops.txt", fmt.Sprintf("%d,%s\n", s, name))
	}
	for i, train := range p {
		f.with("trips.txt", fmt.Sprintf("r,week,T%d\n", i))
		for k, s := range train {
			f.with("stop_times.txt", fmt.Sprintf("T%d,%s,%s,%d,%d\n", i, s.arrival, s.departure, s.station, k))
		}
	}
	return f
}

func (p plan) netzgrafik() string {
	var nodes, sections, runs []string
	for s, name := range stopNames() {
		nodes = append(nodes, fmt.Sprintf(`{"id": %d, "betriebspunktName": %q}`, s, name))
	}
	drawn := func(t problem.Instant) string {
		return fmt.Sprintf(`{"time": %g, "consecutiveTime": %g}`, float64(t%3600)/60, float64(t)/60)
	}
	for i, train := range p {
		runs = append(runs, fmt.Sprintf(`{"id": %d, "name": "T%[1]d", "frequencyId": 0, "direction": "one_way"}`, i))
		for k, s := range train[1:] {
			sections = append(sections, fmt.Sprintf(`{"trainrunId": %d, "sourceNodeId": %d, "targetNodeId": %d, "travelTime": {"time": %g}, "sourceDeparture": %s, "targetArrival": %s}`,
				i, train[k].station, s.station, float64(s.arrival-train[k].departure)/60, drawn(train[k].departure), drawn(s.arrival)))
		}
	}
	return fmt.Sprintf(`{"nodes": [%s], "trainrunSections": [%s], "trainruns": [%s], "metadata": {"trainrunFrequencies": [{"id": 0, "frequency": 60}]}}`,
		strings.Join(nodes, ","), strings.Join(sections, ","), strings.Join(runs, ","))
}

// runsOf returns the times of every train of an import, by keys such as "arrival Elm".
func runsOf(r *importers.Result) (runs []map[string]problem.Instant) {
	set := func(station string, arrival, departure *problem.Instant, later int) {
		for what, at := range map[string]*problem.Instant{"arrival ": arrival, "departure ": departure} {
			if at != nil {
				runs[len(runs)-1][what+station] = *at + problem.Instant(later)
			}
		}
	}
	next := func() { runs = append(runs, map[string]problem.Instant{}) }
	switch p := r.Problem.(type) {
	case *corridor.Problem:
		for _, train := range p.Trains {
			next()
			for _, c := range train.Calls {
				set(c.Station, c.Arrival, c.Departure, 0)
			}
		}
	case *revision.Problem:
		for _, train := range p.Trains {
			next()
			for _, e := range train.Events {
				set(e.Section, &e.Begin, &e.End, 0)
			}
		}
	case *periodic.Problem:
		for i, line := range r.Planned.Lines {
			for n := range p.Lines[i].Trains() {
				for _, calls := range [][]periodic.TimedCall{line.Out, line.Back}[:2-map[bool]int{true: 1}[p.Lines[i].OneWay]] {
					next()
					for _, c := range calls {
						set(c.Station, c.Arrival, c.Departure, n*3600/p.Lines[i].Trains())
					}
				}
			}
		}
	}
	return runs
}

// checkAccount requires that the source, with the listed changes and without the
// trains listed as left out, is what the problem holds.
func checkAccount(t *testing.T, source plan, r *importers.Result) {
	t.Helper()
	runs := runsOf(r)
	for i, train := range source {
		name := fmt.Sprint("T", i)
		if slices.Contains(namesIn(r.LeftOut, "other direction"), name) {
			continue
		}
		want, vanished := map[string]problem.Instant{}, map[string]bool{}
		for _, s := range train {
			want["arrival "+stopNames()[s.station]], want["departure "+stopNames()[s.station]] = s.arrival, s.departure
		}
		for _, c := range r.Changes {
			switch key := c.What + " " + c.Station; {
			case strings.Contains(c.Reason, "does not know"):
				t.Errorf("%s has no reason", c)
			case c.Train != name || c.What == "merged":
			case c.What == "wait":
				vanished[c.Station] = true
			case want[key] != problem.Instant(c.From) || c.From == c.To:
				t.Errorf("%s is untrue", c)
			default:
				want[key] = problem.Instant(c.To)
			}
		}
		for _, s := range train {
			at := stopNames()[s.station]
			equal(t, s.departure > s.arrival && want["departure "+at] == want["arrival "+at], vanished[at])
		}
		delete(want, "arrival "+stopNames()[train[0].station])
		delete(want, "departure "+stopNames()[train[len(train)-1].station])
		found := slices.IndexFunc(runs, func(run map[string]problem.Instant) bool {
			for key, at := range want {
				if run[key] != at {
					return false
				}
			}
			return true
		})
		if found < 0 {
			t.Fatalf("no train runs as %s should, %v; there are %v", name, want, runs)
		}
		runs = slices.Delete(runs, found, found+1)
	}
	equal(t, 0, len(runs))
}

func TestARandomTimetableReadsBackFromEveryFormat(t *testing.T) {
	header := []string{"train", "station", "arrival", "departure"}
	for seed := range uint64(36) {
		kind := []problem.Kind{problem.Corridor, problem.Revision, problem.Periodic}[seed%3]
		grain := []int{60, 1}[seed/3%2]
		source := randomPlan(rand.New(rand.NewPCG(seed, 0)), grain)
		opts := importers.Options{Kind: kind}
		if kind == problem.Periodic {
			opts.Start, opts.Period = new(problem.Instant(8*3600)), time.Hour
		}
		var text, workbook bytes.Buffer
		must(t, sheet.WriteCSV(&text, header, source.calls()))
		must(t, sheet.WriteXLSX(&workbook, "Plan", header, source.calls()))
		for format, read := range map[string]func() (*importers.Result, error){
			"calls":       func() (*importers.Result, error) { return tables(t, opts, text.String()) },
			"workbook":    func() (*importers.Result, error) { return tables(t, opts, workbook.String()) },
			"grid":        func() (*importers.Result, error) { return tables(t, opts, source.grid(false)) },
			"turned grid": func() (*importers.Result, error) { return tables(t, opts, source.grid(true)) },
			"GTFS":        func() (*importers.Result, error) { return source.feed().read(t, opts) },
			"Netzgrafik": func() (*importers.Result, error) {
				return importers.Netzgrafik(writeFile(t, source.netzgrafik()), importers.Options{})
			},
		} {
			t.Run(fmt.Sprintf("%s, seed %d", format, seed), func(t *testing.T) {
				r, err := read()
				must(t, err)
				checkAccount(t, source, r)
				for _, c := range r.Changes {
					if grain == 60 && !strings.Contains(c.Reason, "evenly spaced") {
						t.Errorf("in whole minutes, %s: %s", c, c.Reason)
					}
				}
			})
		}
	}
}
