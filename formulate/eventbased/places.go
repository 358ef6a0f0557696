package eventbased

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/internal/tracks"
	"github.com/railmilp/railmilp/milp"
)

// site is a stay as the problem has it, whichever of its tracks the windows rule out.
// Names that are made of it depend on no time.
type site struct {
	resources []int32
	// visits says for each resource which of the train's stays at that place this is,
	// from 1, or 0 if it is the only one.
	visits []int32
}

// findSites names each resource by its station if it is a track of one, and numbers
// the stays of a train that comes to a place more than once.
func (m *Model) findSites() {
	p := m.Program
	var all [][]disjunctive.Use
	index := map[stayKey]int{}
	for _, u := range p.Uses {
		key := m.keyOf(u)
		if _, known := index[key]; !known {
			index[key], all = len(all), append(all, nil)
		}
		all[index[key]] = append(all[index[key]], u)
	}
	m.places = make([]string, len(p.Resources))
	for _, uses := range all {
		names, choices := make([]string, len(uses)), map[disjunctive.Choice]bool{}
		for i, u := range uses {
			names[i], choices[u.When] = p.Resources[u.Resource].Name, true
		}
		station, _ := tracks.Station(names)
		for _, u := range uses {
			if len(choices) == len(uses) {
				m.places[u.Resource] = cmp.Or(m.places[u.Resource], station)
			}
		}
	}
	for r := range m.places {
		m.places[r] = cmp.Or(m.places[r], p.Resources[r].Name)
	}
	type call struct {
		train int32
		place string
	}
	calls, sites := map[call][]int{}, make([]site, len(all))
	for s, uses := range all {
		for _, u := range uses {
			if c := (call{u.Train, m.places[u.Resource]}); !slices.Contains(calls[c], s) {
				calls[c] = append(calls[c], s)
			}
		}
	}
	for s, uses := range all {
		for _, u := range uses {
			stays, visit := calls[call{u.Train, m.places[u.Resource]}], 0
			if len(stays) > 1 {
				visit = slices.Index(stays, s) + 1
			}
			sites[s].resources, sites[s].visits = append(sites[s].resources, u.Resource), append(sites[s].visits, int32(visit))
		}
	}
	for s := range m.Stays {
		m.Stays[s].site = &sites[index[m.Stays[s].stayKey]]
	}
}

// meeting returns the place where two stays may meet. In a model with stable names,
// it also says which visit of each train that is.
func (m *Model) meeting(pair *Pair, first, second *Stay) (place string, visits [2]int32) {
	if first.site == nil {
		return cmp.Or(m.Stays[pair.A].station, m.Program.Resources[pair.Resource].Name), visits
	}
	shared := int32(len(m.places))
	for i, r := range first.site.resources {
		if j := slices.Index(second.site.resources, r); j >= 0 && r < shared {
			shared, visits = r, [2]int32{first.site.visits[i], second.site.visits[j]}
		}
	}
	return m.places[shared], visits
}

// meanings describes the model's own families.
func (m *Model) meanings() map[string]func(milp.Key) formulate.Meaning {
	p, all := m.Program, map[string]func(milp.Key) formulate.Meaning{}
	describe := func(meaning func(key milp.Key) formulate.Meaning, families ...string) {
		for _, name := range families {
			all[name] = meaning
		}
	}
	train := func(i int32) string {
		if i < 0 {
			return ""
		}
		return p.Trains[i]
	}
	describe(func(key milp.Key) formulate.Meaning {
		return formulate.Meaning{Train: train(p.Events[key[0]].Train), Place: p.Events[key[0]].Place}
	}, "time", "late", "early", "slow", "past", "rank", "run", "lateness", "earliness", "travel_time", "deadline", "routes", "starts_after", "in_slot")
	describe(func(key milp.Key) formulate.Meaning { return formulate.Meaning{Train: train(key[0])} }, "cost", "total_cost")
	describe(func(key milp.Key) formulate.Meaning {
		from, to := &p.Events[key[0]], &p.Events[key[1]]
		return formulate.Meaning{Train: train(from.Train), OtherTrain: train(to.Train), Place: from.Place}
	}, "no_swap")
	describe(func(key milp.Key) formulate.Meaning {
		a := &p.Arcs[key[0]]
		if min(a.From, a.To) == disjunctive.Origin || p.Events[a.From].Train == p.Events[a.To].Train {
			return all["time"](milp.Key{int32(max(a.From, a.To))})
		}
		return all["no_swap"](milp.Key{int32(a.From), int32(a.To)})
	}, "window", "connection", "pass_through", "fixed_order")
	describe(func(key milp.Key) formulate.Meaning {
		label, name := string(m.decisionLabel(nil, key)), train(p.Choices[slices.Max(append([]disjunctive.Choice{p.Decisions[key[0]].When}, p.Decisions[key[0]].Choices...))].Train)
		return formulate.Meaning{Train: name, Place: strings.TrimPrefix(label, name+",")}
	}, "choose", "track_change", "changes_track")
	decisionsOf := sync.OnceValue(p.DecisionsOf)
	describe(func(key milp.Key) formulate.Meaning {
		c := &p.Choices[key[0]]
		meaning := formulate.Meaning{Train: train(c.Train), Place: c.Name}
		for _, d := range decisionsOf()[key[0]] {
			if place := all["choose"](milp.Key{int32(d)}).Place; len(c.Name) > len(place)+1 && strings.HasPrefix(c.Name, place) {
				meaning.Place, meaning.Track = place, c.Name[len(place)+1:]
			}
		}
		return meaning
	}, "take")
	describe(func(key milp.Key) formulate.Meaning {
		pair, first, second := m.ordered(key)
		place, _ := m.meeting(pair, first, second)
		return formulate.Meaning{Train: train(first.Train), OtherTrain: train(second.Train), Place: place}
	}, "ahead", "behind", "arrives_first", "clear", "headway_in", "headway_out", "arrival_gap", "arrival_order")
	describe(func(key milp.Key) formulate.Meaning { return all["ahead"](m.plainOrder(key[0])) }, "one_order", "same_track")
	return all
}
