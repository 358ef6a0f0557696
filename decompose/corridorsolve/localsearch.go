package corridorsolve

import (
	"context"
	"math"
	"slices"
)

// localSearch is one of the paper's three ways to improve a timetable.
type localSearch int

// The local searches, quickest first.
const (
	// reinsert gives each changed train, and then each cancelled one, its best
	// path among the others.
	reinsert localSearch = iota
	// freeOne frees one changed train and all cancelled ones, and dives.
	freeOne
	// freeSeveral does so for two or three trains that each stand in another's
	// way, one of them changed.
	freeSeveral
)

// localSearch repeats a search until it finds nothing, and posts what it finds.
func (s *solver) localSearch(ctx context.Context, search localSearch, tt *timetable, stages separation) error {
	if search == reinsert {
		tt.complete(nil)
		return s.offer("reinsert", tt)
	}
	sets, source := tt.changedTrains, "free-one"
	if search == freeSeveral {
		sets, source = tt.blockingSets, "free-several"
	}
	for before := math.Inf(-1); tt.profit > before+tt.tiny(); {
		before = tt.profit
		for set := range sets {
			if ctx.Err() != nil {
				return nil
			}
			if err := s.replan(ctx, tt, set, stages); err != nil {
				return err
			}
			if err := s.offer(source, tt); err != nil {
				return err
			}
		}
	}
	return nil
}

// complete gives the trains their best free paths in the given order, and then
// applies the search reinsert.
func (tt *timetable) complete(order []int) {
	for _, j := range order {
		tt.improve(j)
	}
	for improved := true; improved; {
		improved = false
		for _, running := range [...]bool{true, false} {
			for j := range tt.earns {
				if tt.runs(j) == running && tt.improve(j) {
					improved = true
				}
			}
		}
	}
}

func (tt *timetable) changed(j int) bool { return tt.runs(j) && !tt.ideal(j) }

func (tt *timetable) changedTrains(yield func([]int) bool) {
	for j := range tt.earns {
		if tt.changed(j) && !yield([]int{j}) {
			return
		}
	}
}

// blockingSets yields the pairs, and then the triples, of blocking trains that
// still run and hold a changed one.
func (tt *timetable) blockingSets(yield func([]int) bool) {
	blocking := tt.blocking()
	try := func(set ...int) bool {
		cancelled := slices.ContainsFunc(set, func(j int) bool { return !tt.runs(j) })
		return cancelled || !slices.ContainsFunc(set, tt.changed) || yield(set)
	}
	for x, a := range blocking {
		for _, b := range blocking[:x] {
			if !try(a, b) {
				return
			}
		}
	}
	for x, a := range blocking {
		for y, b := range blocking[:x] {
			for _, c := range blocking[:y] {
				if !try(a, b, c) {
					return
				}
			}
		}
	}
}

// blocking returns the trains without which some other would earn more.
func (tt *timetable) blocking() []int {
	var trains []int
	for j, near := range tt.g.Neighbours() {
		path := slices.Clone(tt.of(j))
		tt.remove(j)
		if path[0] != away && slices.ContainsFunc(near, func(k int) bool { return tt.bestFree(k, tt.earns[k], false) != nil }) {
			trains = append(trains, j)
		}
		tt.place(j, path)
	}
	return trains
}

// replan frees a set of trains and the cancelled ones that then have room, dives
// by both rules with the others fixed, and keeps the best.
func (s *solver) replan(ctx context.Context, tt *timetable, set []int, stages separation) error {
	rest, least := tt.clone(), tt.tiny()
	for _, j := range set {
		rest.remove(j)
	}
	var free []int
	hope := 0.0
	for j := range rest.earns {
		if rest.runs(j) {
			continue
		}
		if offsets := rest.bestFree(j, rest.earns[j], false); offsets != nil {
			free, least = append(free, j), least+tt.earns[j]
			hope += s.g.Trains[j].EarnsOn(offsets)
		}
	}
	if hope <= least {
		return nil
	}
	m, err := s.newMaster(free, stages)
	if err != nil {
		return err
	}
	defer m.Close()
	for _, rule := range [...]fixingRule{fixAllWhole, fixLargest} {
		found, err := m.dive(ctx, rest.clone(), rule, least)
		if err != nil {
			return err
		}
		tt.absorb(found)
	}
	return nil
}
