package testproblems

import (
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// AddPlannersRules gives a real timetable the rules that a planner might: a weight of
// 1 to 4 for each train, a price of cancelling it that is worth 15 to 60 minutes of
// delay all along its route, at most two minutes of waiting on each line, and so many
// connections. The timetable as it stands keeps them all.
func AddPlannersRules(p *revision.Problem, connections int, seed uint64) {
	m := revisionMaker{rand.New(rand.NewPCG(seed, 5)), p}
	for i := range p.Trains {
		train, weight := &p.Trains[i], 1+m.Int64N(4)
		minute := 60 * p.Weights.Deviation * float64(weight) * float64(2*len(train.Events))
		train.Weight, train.CancelCost = &weight, new(minute*float64(15+m.IntN(46)))
	}
	for j := range p.Sections {
		if p.Sections[j].Type == revision.Line {
			p.Sections[j].MaxWait = new(60 * m.Int64N(3))
		}
	}
	changes := possibleChanges(p)
	m.Shuffle(len(changes), func(i, j int) { changes[i], changes[j] = changes[j], changes[i] })
	for i, c := range changes[:min(connections, len(changes))] {
		if c.Min -= 60 * m.Int64N(4); i%3 > 0 { // one in three must hold
			c.BreakCost = new(float64(1000 * (1 + m.IntN(10))))
		}
		if m.oneIn(3) {
			c.Max = new(c.Min + 1200)
		}
		p.Connections = append(p.Connections, c)
	}
}

// possibleChanges lists the pairs of stops in one station at which a train leaves 6 to
// 20 minutes after another has arrived, with that time as their least.
func possibleChanges(p *revision.Problem) (changes []revision.Connection) {
	type stop struct {
		train      string
		begin, end problem.Instant
	}
	stops := map[string][]stop{}
	for _, train := range p.Trains {
		for k, e := range train.Events {
			if e.Stop && slices.IndexFunc(train.Events, func(other revision.Event) bool { return other.Section == e.Section }) == k {
				stops[e.Section] = append(stops[e.Section], stop{train.ID, e.Begin, e.End})
			}
		}
	}
	for _, section := range p.Sections {
		for _, from := range stops[section.ID] {
			for _, to := range stops[section.ID] {
				if gap := int64(to.end - from.begin); from.train != to.train && 360 <= gap && gap <= 1200 {
					changes = append(changes, revision.Connection{
						From: revision.Call{Train: from.train, Section: section.ID}, To: revision.Call{Train: to.train, Section: section.ID}, Min: gap,
					})
				}
			}
		}
	}
	return changes
}
