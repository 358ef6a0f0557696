package pesp

import "github.com/railmilp/railmilp/milp"

// Notation states the model in mathematics.
func Notation() milp.Notation {
	d := milp.Define
	rules := []string{"headway", "crossing", "opposing", "sibling", "symmetry", "turnaround", "connection"}
	wishes := []string{"departure_window", "connection_window"}
	each := func(names []string, ending string) (all []string) {
		for _, name := range names {
			all = append(all, name+ending)
		}
		return all
	}
	turns := append(each(append(rules, wishes...), "_turns"), "turns", "clock_turns", "platform_turns", "transfer_turns")
	return milp.Notation{
		Sets: []milp.Definition{
			d("A, B", "Legs: the run of a line's trains from one station to the next. Times count in steps."),
			d("T", "The time after which the gaps between the trains of two legs come again."),
			d("from,  count", "Two legs clash if their gap, round the clock, is one of the count steps that begin at from."),
			d("p,  n[p]", "Trips from an origin to a destination, and their passengers."),
			d("e,  least[e]", "Links, on which passengers stay on board or change, and their least times."),
			d("M", "At least the most slack that a link can have."),
		},
		Objective: "min  Σ[p, e] n[p] (least[e] x[p, e] + delay[p, e]) + last rides,  or without demand  Σ[trains] (t[last] − t[first])",
		Columns: []milp.Definition{
			d("t[A]", "The departure of a leg.", "depart"),
			d("time[A]", "A leg's departure, arrival, or departure on the clock, in seconds.", "time", "arrival", "clock"),
			d("z", "Whole turns of the clock between two times.", turns...),
			d("y[A]", "The leg takes the second lane of four tracks.", "lane"),
			d("s[A, B]", "Two legs share a lane.", "same_lane"),
			d("u", "This pair of legs keeps a connection or a window.", "departure_kept", "connection_kept"),
			d("come,  gone", "How many trains of a line have reached, and left, a station when another arrives.", "come", "gone"),
			d("again,  all", "Trains that stand for more than a period, and whether there are any.", "again", "all_stand"),
			d("w[e]", "A link's time beyond its least.", "slack"),
			d("x[p, e]", "A trip boards, uses a link, or alights.", "board", "flow", "alight"),
			d("delay[p, e]", "The slack that a trip pays for.", "delay"),
		},
		Rows: []milp.Definition{
			d("least ≤ t[B] − t[A] ≤ most", "From one leg of a train to the next, it runs and dwells.", "dwell"),
			d("time[A] = step × t[A] + constant − period × z", "Times in seconds follow from the departures.", "time_is", "arrival_is", "clock_is"),
			d("from + count ≤ t[B] − t[A] − T z ≤ from + T − 1",
				"z counts whole turns of the clock, so the row holds the gap between two legs out of the window in which they clash.", append(each(rules, "_before"), rules...)...),
			d("s[A, B] ≥ y[A] + y[B] − 1,  s[A, B] ≥ 1 − y[A] − y[B]", "Where legs clash only on one lane, count is multiplied by s.", "both_on_lane_1", "both_on_lane_2"),
			d("arrives[B] − leaves[A] − T z ≥ 1,  leaves[B] − arrives[A] − T z ≤ T − 1", "Two lines take turns at a single platform.", "platform_after", "platform_ahead"),
			d("0 ≤ now − arrives[A] − T come < T,  0 ≤ now − leaves[A] − 1 − T gone < T", "Trains are counted whenever one arrives.", "count_come", "count_gone"),
			d("come − gone − again ≥ trains × all,  again ≤ trains × all", "A train that stands for longer than a period counts once.", "standing", "only_again"),
			d("Σ[A] (come[A] − gone[A]) ≤ platforms", "A station holds no more trains than it has platforms.", "platforms"),
			d("least ≤ t[B] − t[A] − T z ≤ most + M (1 − u)", "A departure or a connection lies in its window.", append(each(wishes, "_from"), each(wishes, "_to")...)...),
			d("Σ u ≥ 1", "One of the pairs of legs that could keep the window does.", wishes...),
			d("w[e] = t[B] − t[A] − least[e] − T z", "The slack of a link follows from the times at its ends.", "link_time"),
			d("Σ[e boards] x[p, e] = 1", "Every trip boards a train.", "travel"),
			d("Σ[e into A] x[p, e] = Σ[e out of A] x[p, e]", "It goes on until it alights at its destination.", "balance"),
			d("delay[p, e] ≥ w[e] − M (1 − x[p, e])", "A trip pays for the slack of the links that it uses.", "delayed"),
		},
	}
}
