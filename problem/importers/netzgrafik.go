package importers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Netzgrafik makes a periodic problem from a file of the Netzgrafik-Editor. Each
// trainrun becomes a line with its running times and stops; the minutes at which
// it was drawn are what a solver chooses anew.
func Netzgrafik(path string, opts Options) (*Result, error) {
	if opts.Kind = cmp.Or(opts.Kind, problem.Periodic); opts.Kind != problem.Periodic || opts.From != "" || opts.Start != nil {
		return nil, errors.New("a Netzgrafik makes one periodic problem of its whole network")
	}
	r := newResult()
	extra, err := readSideTables(&opts, r)
	if err != nil {
		return nil, err
	}
	data, err := jsonfile.Read(path)
	if err != nil {
		return nil, err
	}
	g := &graphic{stations: newStations(), opts: &opts, result: r}
	if err := jsonfile.DecodeKnown(data, &g.file); err != nil {
		return nil, fmt.Errorf("%s is no file of the Netzgrafik-Editor: %w", path, err)
	}
	p, err := g.linePlan()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	infra, err := readInfrastructure(extra.infrastructure, g.stations, r)
	if err != nil {
		return nil, err
	}
	return completePeriodic(p, g.stations, infra, extra, &opts, r)
}

// graphic turns a Netzgrafik into lines.
type graphic struct {
	*stations
	file   ngFile
	opts   *Options
	result *Result
	// nodes gives the index of each node, which is also its place, by its id.
	nodes map[int]int
	step  int64
}

func (g *graphic) linePlan() (*periodic.Problem, error) {
	g.readNodes()
	sections, err := g.file.sectionsByTrainrun(g.nodes)
	if err != nil {
		return nil, err
	}
	g.step = cmp.Or(int64(g.opts.Step/time.Second), g.file.grid())
	p := &periodic.Problem{Note: "From a Netzgrafik.", Step: g.step, MinTransfer: secondsOr(g.opts.MinTransfer, g.file.connectionTime())}
	g.result.Planned = &periodic.Solution{}
	var intervals []int64
	var headway int64
	names := uniqueNames{}
	for i, run := range g.file.Trainruns {
		category, frequency, err := g.file.Metadata.describe(run)
		if err != nil {
			return nil, fmt.Errorf("trainruns[%d]: %w", i, err)
		}
		name := cmp.Or(sheet.Clean(category.ShortName+" "+run.Name), fmt.Sprint("trainrun ", run.ID))
		chains := g.file.chains(sections[run.ID], g.nodes)
		if len(chains) == 0 {
			g.result.leaveOut(name, "trainruns without sections")
		} else if len(chains) > 1 {
			g.result.assumeOf(name, "trainruns in several parts, or through a node twice, with each part as a line of its own")
		}
		for _, chain := range chains {
			line := g.lineOf(chain, category, run.Direction == "one_way", name)
			line.ID = names.take(name)
			p.Lines, intervals = append(p.Lines, line), append(intervals, minutes(frequency.Interval))
			drawn := periodic.LineTimes{ID: line.ID, Out: g.drawnTimes(chain, frequency)}
			if !line.OneWay {
				drawn.Back = g.drawnTimes(reverseChain(chain), frequency)
			}
			g.result.Planned.Lines = append(g.result.Planned.Lines, drawn)
			headway = max(headway, minutes(category.SectionHeadway))
		}
	}
	if len(p.Lines) == 0 {
		return nil, errors.New("there is no trainrun with a section")
	}
	if g.opts.Headway == 0 {
		g.opts.Headway = time.Duration(headway) * time.Second
	}
	g.remark(p)
	return p, setFrequencies(p, intervals, int64(g.opts.Period/time.Second))
}

func (g *graphic) readNodes() {
	g.nodes = map[int]int{}
	names := uniqueNames{}
	for i, node := range g.file.Nodes {
		short, full := sheet.Clean(node.ShortName), sheet.Clean(node.FullName)
		s := g.add(station{name: names.take(cmp.Or(short, full, fmt.Sprint("node ", node.ID))), served: true})
		if g.nodes[node.ID] = i; full != "" {
			g.alias(s, full)
		}
	}
}

func (g *graphic) remark(p *periodic.Problem) {
	g.result.assume("every trainrun runs in every period, and the solver chooses its minutes anew, without regard to symmetry")
	g.result.assume("a stop lasts from the node's time for the category, or as drawn if that is less, to %s longer than drawn (--dwell-slack)",
		span(secondsOr(g.opts.DwellSlack, defaultDwellSlack)))
	g.result.assume("passengers need %s to change (--min-transfer)", span(p.MinTransfer))
	for i, node := range g.file.Nodes {
		if len(node.Connections) > 0 {
			g.result.leaveOut(g.name(place(i)), "nodes' drawn connections; give --demand to make transfers count")
		}
		if len(node.Ports) == 0 && !slices.ContainsFunc(g.file.Sections, func(s ngSection) bool { return s.Source == node.ID || s.Target == node.ID }) {
			g.result.leaveOut(g.name(place(i)), "nodes without trains")
		}
	}
}

// setFrequencies sets the period, by default to the least that all intervals divide.
func setFrequencies(p *periodic.Problem, intervals []int64, period int64) error {
	least := int64(1)
	for _, interval := range intervals {
		if least *= interval / arith.GCD(least, interval); least > day {
			return errors.New("the trainruns' frequencies do not repeat within a day")
		}
	}
	if p.Period = cmp.Or(period, least); p.Period%least != 0 {
		return fmt.Errorf("--period must be a multiple of %s, after which all trainruns repeat", span(least))
	}
	for i, interval := range intervals {
		p.Lines[i].Frequency = int(p.Period / interval)
	}
	return nil
}

func (g *graphic) lineOf(chain []ngLeg, category ngCategory, oneWay bool, name string) periodic.Line {
	rounded := false
	onGrid := func(seconds, least int64) int64 {
		grid := max((seconds+g.step/2)/g.step*g.step, least)
		rounded = rounded || grid != seconds
		return grid
	}
	line := periodic.Line{OneWay: oneWay, Calls: []periodic.Call{{Station: g.name(place(g.nodes[chain[0].from()]))}}}
	for k, leg := range chain {
		node := &g.file.Nodes[g.nodes[leg.to()]]
		c := periodic.Call{Station: g.name(place(g.nodes[leg.to()])), Run: onGrid(leg.run(), g.step)}
		if back := leg.turned().run(); !oneWay && back != leg.run() {
			c.RunBack = new(onGrid(back, g.step))
		}
		if k+1 < len(chain) {
			drawn := []int64{drawnDwell(leg, chain[k+1]), drawnDwell(chain[k+1].turned(), leg.turned())}
			if oneWay {
				drawn = drawn[:1]
			}
			if node.passes(leg, chain[k+1], slices.Max(drawn)) {
				c.Stop = new(false)
			} else {
				shortest := min(slices.Min(drawn), node.stopTime(category, slices.Min(drawn)))
				longest := (slices.Max(drawn) + g.step - 1) / g.step * g.step
				c.Dwell = [2]int64{shortest, longest + secondsOr(g.opts.DwellSlack, defaultDwellSlack)}
			}
		}
		line.Calls = append(line.Calls, c)
	}
	if rounded {
		g.result.assumeOf(name, snappedRemark(g.step))
	}
	return line
}

// drawnTimes returns the first train along a chain, as it was drawn.
func (g *graphic) drawnTimes(chain []ngLeg, frequency ngFrequency) []periodic.TimedCall {
	at := (chain[0].firstDeparture() + minutes(frequency.Offset)) % day
	calls := []call{{station: place(g.nodes[chain[0].from()]), departure: int32(at)}}
	for k, leg := range chain {
		arrival := at + leg.run()
		if at = arrival; k+1 < len(chain) {
			at += drawnDwell(leg, chain[k+1])
		}
		calls = append(calls, call{station: place(g.nodes[leg.to()]), arrival: int32(arrival), departure: int32(at)})
	}
	return timedCalls(g.stations, calls)
}

// drawnDwell returns the seconds between two legs, whose times are minutes of the hour.
func drawnDwell(in, out ngLeg) int64 {
	_, arrival := in.times()
	departure, _ := out.times()
	return ((departure-arrival)%hour + hour) % hour
}

func minutes(m float64) int64 { return int64(math.Round(60 * min(max(m, -1e6), 1e6))) }

// The parts of the editor's file that matter here. Its times are minutes.
type (
	ngFile struct {
		Nodes     []ngNode     `json:"nodes" required:"true"`
		Sections  []ngSection  `json:"trainrunSections" required:"true"`
		Trainruns []ngTrainrun `json:"trainruns" required:"true"`
		Metadata  ngMetadata   `json:"metadata" required:"true"`
	}
	ngTrainrun struct {
		ID        int    `json:"id" required:"true"`
		Name      string `json:"name"`
		Category  int    `json:"categoryId"`
		Frequency int    `json:"frequencyId" required:"true"`
		Direction string `json:"direction"`
	}
	ngMetadata struct {
		Categories  []ngCategory  `json:"trainrunCategories"`
		Frequencies []ngFrequency `json:"trainrunFrequencies" required:"true"`
	}
	ngCategory struct {
		ID             int     `json:"id"`
		ShortName      string  `json:"shortName"`
		StopClass      string  `json:"fachCategory"`
		SectionHeadway float64 `json:"sectionHeadway"`
	}
	ngFrequency struct {
		ID       int     `json:"id"`
		Interval float64 `json:"frequency"`
		Offset   float64 `json:"offset"`
	}
)

// describe returns a trainrun's category and frequency.
func (m *ngMetadata) describe(run ngTrainrun) (category ngCategory, frequency ngFrequency, err error) {
	if i := slices.IndexFunc(m.Categories, func(c ngCategory) bool { return c.ID == run.Category }); i >= 0 {
		category = m.Categories[i]
	}
	i := slices.IndexFunc(m.Frequencies, func(f ngFrequency) bool { return f.ID == run.Frequency })
	switch {
	case i < 0 || m.Frequencies[i].Interval < 1:
		return category, frequency, fmt.Errorf("frequencyId %d is no frequency of a minute or more in metadata.trainrunFrequencies", run.Frequency)
	case !slices.Contains([]string{"", "one_way", "round_trip"}, run.Direction):
		return category, frequency, fmt.Errorf("direction %q is neither round_trip nor one_way", run.Direction)
	}
	return category, m.Frequencies[i], nil
}

// grid returns a minute, or half of one if running times need it.
func (f *ngFile) grid() int64 {
	for _, s := range f.Sections {
		if leg := (ngLeg{ngSection: &s}); leg.run()%60 == 30 || leg.turned().run()%60 == 30 {
			return 30
		}
	}
	return defaultStep
}

// connectionTime returns the median of the nodes' times to change trains.
func (f *ngFile) connectionTime() int64 {
	var times []int64
	for _, node := range f.Nodes {
		if node.ConnectionTime != nil {
			times = append(times, minutes(*node.ConnectionTime))
		}
	}
	if slices.Sort(times); len(times) == 0 {
		return defaultMinTransfer
	}
	return times[len(times)/2]
}
