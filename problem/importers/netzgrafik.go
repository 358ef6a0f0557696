package importers

import (
	"cmp"
	"errors"
	"fmt"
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
	g := &graphic{timetable: &timetable{stations: newStations()}, opts: &opts, result: r}
	if err := jsonfile.DecodeKnown(data, &g.file); err != nil {
		return nil, fmt.Errorf("%s is no file of the Netzgrafik-Editor: %w", path, err)
	}
	p, err := g.linePlan()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	infra, err := readInfrastructure(extra.infrastructure, g.stations, opts.Kind, r)
	if err != nil {
		return nil, err
	}
	return g.completePeriodic(p, infra, extra, &opts, r)
}

// graphic turns a Netzgrafik into lines.
type graphic struct {
	*timetable
	file   ngFile
	opts   *Options
	result *Result
	// nodes gives the index of each node, which is also its place, by its id.
	nodes map[int]int
	step  int64
}

func (g *graphic) linePlan() (*periodic.Problem, error) {
	if err := g.readNodes(); err != nil {
		return nil, err
	}
	sections, err := g.file.sectionsByTrainrun(g.nodes)
	if err != nil {
		return nil, err
	}
	g.step = cmp.Or(int64(g.opts.Step/time.Second), g.file.grid())
	p := &periodic.Problem{Note: "From a Netzgrafik.", Step: g.step, MinTransfer: secondsOr(g.opts.MinTransfer, g.file.connectionTime())}
	var routes []ngRoute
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
			routes = append(routes, ngRoute{names.take(name), chain, category, frequency, run.Direction == "one_way"})
			headway = max(headway, minutes(category.SectionHeadway))
		}
	}
	if len(routes) == 0 {
		return nil, errors.New("there is no trainrun with a section")
	}
	if g.opts.Headway == 0 {
		g.opts.Headway = time.Duration(headway) * time.Second
	}
	if p.Period, err = periodOf(routes, int64(g.opts.Period/time.Second)); err != nil {
		return nil, err
	}
	for _, route := range routes {
		line, err := g.lineAlong(route, p.Period)
		if err != nil {
			return nil, fmt.Errorf("trainrun %s: %w", route.id, err)
		}
		p.Lines = append(p.Lines, line)
	}
	g.remark(p)
	return p, nil
}

// ngRoute is a trainrun, or a part of one, that becomes a line.
type ngRoute struct {
	id        string
	chain     []ngLeg
	category  ngCategory
	frequency ngFrequency
	oneWay    bool
}

func (g *graphic) placeOf(node int) place { return place(g.nodes[node]) }

func (g *graphic) readNodes() error {
	g.nodes = map[int]int{}
	names := uniqueNames{}
	for i, node := range g.file.Nodes {
		short, full := sheet.Clean(node.ShortName), sheet.Clean(node.FullName)
		s := g.add(station{name: names.take(cmp.Or(short, full, fmt.Sprint("node ", node.ID))), served: true})
		if _, again := g.nodes[node.ID]; again {
			return fmt.Errorf("nodes[%d]: another node has the id %d too", i, node.ID)
		}
		if g.nodes[node.ID] = i; full != "" {
			g.alias(s, full)
		}
	}
	return nil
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

// periodOf returns the period, by default the least that all intervals divide.
func periodOf(routes []ngRoute, period int64) (int64, error) {
	least := int64(1)
	for _, route := range routes {
		interval := minutes(route.frequency.Interval)
		if least *= interval / arith.GCD(least, interval); least > day {
			return 0, errors.New("the trainruns' frequencies do not repeat within a day")
		}
	}
	if period%least != 0 {
		return 0, fmt.Errorf("--period must be a multiple of %s, after which all trainruns repeat", span(least))
	}
	return cmp.Or(period, least), nil
}

// lineAlong makes a line of the drawn trains. It rounds their times, not their
// running times, so that the roundings do not add up.
func (g *graphic) lineAlong(route ngRoute, period int64) (periodic.Line, error) {
	out, err := g.serviceAlong(route.chain, route)
	if err != nil {
		return periodic.Line{}, err
	}
	var back *service
	if !route.oneWay {
		returning, err := g.serviceAlong(reverseChain(route.chain), route)
		if err != nil {
			return periodic.Line{}, err
		}
		back = &returning
		for k := range out.calls {
			out.calls[k].stop = out.calls[k].stop || back.calls[len(out.calls)-1-k].stop
		}
	}
	line := g.addLine(route.id, out, back, period, secondsOr(g.opts.DwellSlack, defaultDwellSlack), g.result)
	line.Frequency = int(period / minutes(route.frequency.Interval))
	for k := 1; k < len(line.Calls)-1; k++ {
		if c := &line.Calls[k]; c.Stops() {
			c.Dwell[0] = min(c.Dwell[0], g.file.Nodes[out.calls[k].station].stopTime(route.category, c.Dwell[0]))
		}
	}
	return line, nil
}

func (g *graphic) serviceAlong(chain []ngLeg, route ngRoute) (service, error) {
	calls, drawn, err := g.run(chain, route.frequency, route.id)
	if err != nil {
		return service{}, err
	}
	if snap(calls, g.step) {
		g.result.assumeOnce(route.id, snappedRemark(g.step))
	}
	drawn.origin = len(g.trips)
	g.trips = append(g.trips, drawn)
	return service{trip{calls: calls}, []trip{drawn}}, nil
}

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
		if s.Travel.seconds()%60 == 30 || s.TravelBack.seconds()%60 == 30 {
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
