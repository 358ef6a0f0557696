package explain

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

type revisionBook struct {
	rulebook
	given, eased *revision.Problem
	// users lists who needs each section.
	users map[string][]string
}

func revisionRules(p *revision.Problem, out []bool) *rulebook {
	b := &revisionBook{given: new(*p), users: map[string][]string{}}
	given := b.given
	given.Trains, given.Insertions = without(p.Trains, out), without(p.Insertions, out[len(p.Trains):])
	given.Maintenance = without(p.Maintenance, out[len(p.Trains)+len(p.Insertions):])
	b.findUsers()
	given.Connections = slices.DeleteFunc(slices.Clone(p.Connections), func(c revision.Connection) bool {
		return c.BreakCost != nil || !slices.Contains(b.users[c.From.Section], c.From.Train) || !slices.Contains(b.users[c.To.Section], c.To.Train)
	})
	b.draft = b.copyGiven
	for _, add := range []func(){b.plans, b.settings, b.sections, b.requests, b.trainLimits, b.connections, b.restrictions} {
		add()
	}
	return &b.rulebook
}

func (b *revisionBook) findUsers() {
	for _, train := range b.given.Trains {
		b.trains = append(b.trains, train.ID)
		for _, e := range train.Events {
			b.users[e.Section] = append(b.users[e.Section], train.ID)
		}
	}
	for _, train := range b.given.Insertions {
		b.trains = append(b.trains, train.ID)
		for _, e := range train.Events {
			b.users[e.Section] = append(b.users[e.Section], train.ID)
		}
	}
	for _, work := range b.given.Maintenance {
		b.trains, b.users[work.Section] = append(b.trains, work.ID), append(b.users[work.Section], work.ID)
	}
}

func (b *revisionBook) copyGiven() problem.Problem {
	p := new(*b.given)
	p.Sections, p.NoCrossover, p.Maintenance = slices.Clone(p.Sections), slices.Clone(p.NoCrossover), slices.Clone(p.Maintenance)
	p.Trains, p.Insertions = slices.Clone(p.Trains), slices.Clone(p.Insertions)
	p.SpeedRestrictions, p.Connections = slices.Clone(p.SpeedRestrictions), slices.Clone(p.Connections)
	for i := range p.Trains {
		p.Trains[i].Events = slices.Clone(p.Trains[i].Events)
	}
	b.eased = p
	return p
}

// add adds a rule that either holds or is waived, or that is only told if waive is nil.
func (b *revisionBook) add(waive func(p *revision.Problem), format string, args ...any) {
	r := rule{says: fmt.Sprintf(format, args...)}
	if waive != nil {
		r.ease = func(int64) { waive(b.eased) }
	}
	b.rules = append(b.rules, r)
}

// addGraded adds a rule that can be eased by seconds, and returns it.
func (b *revisionBook) addGraded(ease func(p *revision.Problem, seconds int64), format string, args ...any) *rule {
	b.rules = append(b.rules, rule{says: fmt.Sprintf(format, args...), graded: true, ease: func(seconds int64) { ease(b.eased, seconds) }})
	return &b.rules[len(b.rules)-1]
}

// plans tells what cannot be waived: where trains start, and what works close.
func (b *revisionBook) plans() {
	for _, work := range slices.Backward(b.given.Maintenance) {
		b.add(nil, "%s closes track %s of %s for %d s (maintenance)", work.ID, List(work.Tracks), work.Section, work.Duration)
	}
	for _, train := range slices.Backward(b.given.Trains) {
		b.add(nil, "%s is planned to start at %s at %v, and may not start earlier", train.ID, train.Events[0].Section, train.Events[0].Begin)
	}
}

func (b *revisionBook) settings() {
	b.addGraded(func(p *revision.Problem, seconds int64) { p.Horizon += problem.Instant(seconds) },
		"every train must end by %v (horizon)", b.given.Horizon).placeless = true
	var started []string
	for i := range b.given.Trains {
		if train := &b.given.Trains[i]; b.given.HasStarted(train) {
			started = append(started, train.ID)
		}
	}
	if started != nil {
		b.add(func(p *revision.Problem) { p.Now = nil }, "%s started as planned, by %v (now)", List(started), *b.given.Now)
	}
	for i, pair := range b.given.NoCrossover {
		if b.users[pair[0]] != nil && b.users[pair[1]] != nil {
			b.add(func(p *revision.Problem) { p.NoCrossover[i] = [2]string{} }, "trains keep their track between %s and %s (no_crossover)", pair[0], pair[1])
		}
	}
}

func (b *revisionBook) requests() {
	window := func(of func(*revision.Problem) *revision.Window, id, verb, section, key string) {
		w := of(b.given)
		b.addGraded(func(p *revision.Problem, seconds int64) { of(p)[0] -= problem.Instant(seconds) }, "%s may not %s %s before %v (%s)", id, verb, section, w[0], key)
		b.addGraded(func(p *revision.Problem, seconds int64) { of(p)[1] += problem.Instant(seconds) }, "%s must %s %s by %v (%s)", id, verb, section, w[1], key)
	}
	for i, work := range slices.Backward(b.given.Maintenance) {
		window(func(p *revision.Problem) *revision.Window { return &p.Maintenance[i].Start }, work.ID, "begin at", work.Section, "start")
	}
	for i, train := range slices.Backward(b.given.Insertions) {
		window(func(p *revision.Problem) *revision.Window { return &p.Insertions[i].Depart }, train.ID, "be at", train.Events[0].Section, "depart")
		if train.ArriveBy != nil {
			b.addGraded(func(p *revision.Problem, seconds int64) { p.Insertions[i].ArriveBy = plus(train.ArriveBy, seconds) },
				"%s must end at %s by %v (arrive_by)", train.ID, train.Events[len(train.Events)-1].Section, *train.ArriveBy)
		}
	}
}

func (b *revisionBook) trainLimits() {
	for i, train := range slices.Backward(b.given.Trains) {
		for k, e := range slices.Backward(train.Events) {
			if e.Stop {
				b.add(func(p *revision.Problem) { p.Trains[i].Events[k].Stop = false }, "%s stops at %s until %v (stop)", train.ID, e.Section, e.End)
			}
		}
	}
	for i, train := range slices.Backward(b.given.Trains) {
		if train.MaxDelay != nil {
			b.addGraded(func(p *revision.Problem, seconds int64) { p.Trains[i].MaxDelay = plus(train.MaxDelay, seconds) },
				"%s may be at most %d s late (max_delay)", train.ID, *train.MaxDelay).placeless = true
		}
		if b.given.IsFixed(&train) {
			r := b.addGraded(func(p *revision.Problem, seconds int64) {
				eased := &p.Trains[i]
				if eased.Fixed = new(false); seconds < waived && (eased.MaxDelay == nil || seconds-1 < *eased.MaxDelay) {
					eased.MaxDelay = new(seconds - 1)
				}
			}, "%s keeps its times, and its track on lines and at stops (fixed)", train.ID)
			r.placeless, r.head = true, 1
		}
	}
}

func (b *revisionBook) connections() {
	for i, c := range slices.Backward(b.given.Connections) {
		b.addGraded(func(p *revision.Problem, seconds int64) {
			eased := &p.Connections[i]
			if eased.Min, eased.Max = c.Min-seconds, plus(c.Max, seconds); seconds == waived {
				eased.BreakCost = new(0.0)
			}
		}, "%s runs only if it leaves %s %s after %s arrives at %s (connections)", c.To.Train, c.To.Section, span(c.Min, c.Max), c.From.Train, c.From.Section)
	}
}

// restrictions come last, because waiving one also tightens the limits on waiting.
func (b *revisionBook) restrictions() {
	for i, r := range slices.Backward(b.given.SpeedRestrictions) {
		if b.users[r.Section] != nil {
			b.addGraded(func(p *revision.Problem, seconds int64) { p.SpeedRestrictions[i].Extra = max(0, r.Extra-seconds) },
				"%s takes %d s longer from %v until %v (speed_restrictions)", r.Section, r.Extra, r.During[0], r.During[1])
		}
	}
}
