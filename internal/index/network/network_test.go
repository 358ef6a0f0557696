package network_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// redraw gives a line random times within its dwell limits, roughly symmetric.
func redraw(rng *rand.Rand, n *network.Network, t network.Timetable, line int) {
	for i := n.Lines[line].Begin; i < n.Lines[line].End; i++ {
		leg := n.Legs[i]
		slot, lane := rng.IntN(n.Slots), int16(rng.IntN(leg.Lanes))
		switch {
		case !leg.First:
			slot = int(t[i-1].Slot) + leg.MinAdvance + rng.IntN(leg.MaxAdvance-leg.MinAdvance+1)
		case leg.Back && rng.IntN(4) > 0:
			slot = -int(t[leg.Mirror].Slot) - leg.Run/n.Step
		}
		if n.KeepsLane(i) {
			lane = t[i-1].Lane
		}
		t[i] = network.Departure{Slot: int16(arith.Mod(slot, n.Slots)), Lane: lane}
	}
}

func TestRulesAndObjectiveAgreeWithCheck(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	sound, judged := 0, 0
	for seed := range testenv.Cases(uint64(2000)) {
		p := periodictest.Random(seed / 2)
		if seed%2 == 1 {
			p = periodictest.RandomWithRules(seed / 2)
		}
		n := network.New(p)
		router := network.NewRouter(network.NewJourneys(n))
		bound := router.Objective()
		timetable := make(network.Timetable, len(n.Legs))
		for round := range 60 {
			redraw(rng, n, timetable, round%len(n.Lines))
			if round < len(n.Lines) {
				continue
			}
			s := n.Solution(timetable, router.Move(timetable))
			want := periodictest.Value(p, s)
			faults := n.Faults(nil, timetable, network.Range{End: len(n.Legs)}, func(int) bool { return true })
			if (len(faults) > 0) != math.IsInf(want, 1) {
				t.Fatalf("seed %d: the faults are %v, but Check says %+v", seed, faults, p.Check(s))
			}
			if len(faults) > 0 {
				continue
			}
			sound++
			if s.ObjectiveValue != want || bound > want || len(p.Conflicts()) > 0 || !slices.Equal(n.Timetable(s), timetable) {
				t.Fatalf("seed %d: objective %v, bound %v, conflicts %v; Check says %v", seed, s.ObjectiveValue, bound, p.Conflicts(), want)
			}
			if sound%300 == 0 {
				judged++
				t.Run("judge", func(t *testing.T) { testenv.Judge(t, p, s) })
			}
		}
	}
	if judged < 3 {
		t.Errorf("only %d timetables were sound", sound)
	}
}

func TestRepairAndUndoMatchRoutingAfresh(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	n := network.New(periodictest.Lakeside(t))
	journeys := network.NewJourneys(n)
	kept := make(network.Timetable, len(n.Legs))
	for line := range n.Lines {
		redraw(rng, n, kept, line)
	}
	router := network.NewRouter(journeys)
	router.Move(kept)
	loads := make([]float64, len(journeys.Links))
	for range 500 {
		tried := slices.Clone(kept)
		redraw(rng, n, tried, rng.IntN(len(n.Lines)))
		if got, want := router.Move(tried), journeys.Evaluate(tried); got != want {
			t.Fatalf("after a move: got %v, want %v", got, want)
		}
		if rng.IntN(2) == 0 {
			kept = tried
		} else {
			router.Undo()
		}
		// A journey is its links and its last ride.
		router.Loads(loads)
		total := 0.0
		for i, link := range journeys.Links {
			total += loads[i] * float64(journeys.Seconds(link, kept))
		}
		for o, origin := range journeys.Origins {
			for _, trip := range origin.Trips {
				last, links := router.Route(o, trip.To)
				if len(links) > 0 {
					last = journeys.Links[links[0]].To
				}
				total += trip.Passengers * float64(journeys.Rides[last].Run)
			}
		}
		if want := journeys.Evaluate(kept); router.Objective() != want || total != want {
			t.Fatalf("objective %v, by loads %v, want %v", router.Objective(), total, want)
		}
	}
}

func TestBoundOfBART(t *testing.T) {
	p := periodictest.Read(t, testenv.Shared(t, "data", "periodic", "bart.json.gz"))
	if got := network.NewRouter(network.NewJourneys(network.New(p))).Objective(); got != 669_363_900 {
		t.Errorf("perfect transfers give %.0f", got)
	}
}
