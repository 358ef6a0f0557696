package eventbased

import "github.com/railmilp/railmilp/milp"

// Notation states the model in mathematics.
func Notation() milp.Notation {
	d := milp.Define
	return milp.Notation{
		Sets: []milp.Definition{
			d("i, j", "Events: a train reaches a place. Each lies between an earliest and a latest time."),
			d("s,  d[s]", "Steps from one event of a train to the next, such as over a track, and their least durations."),
			d("A, B, C", "Stays: the time that a train spends on a track, from the event in(A) to the event out(A)."),
			d("q", "Tracks."),
			d("gap", "The least time between two events: a clearance, a headway or a connection."),
			d("due[i],  w[i],  c[s]", "The time from which an event is priced, its cost a second, and the cost of a step."),
			d("M", "A number so large that its row always holds when the binary beside it is 0."),
		},
		Objective: "min  Σ[i] w[i] (late[i] + early[i] + slow[i]) + Σ[i] c[i] past[i] + Σ[s] c[s] x[s]",
		Columns: []milp.Definition{
			d("t[i]", "The time of an event, in seconds.", "time"),
			d("x[s]", "The step is taken. With the indices A and q, stay A is on track q.", "take"),
			d("z[A, B]", "A and B share a track, and A is first. Where they must share it, one column serves both orders.", "ahead", "behind"),
			d("ω[A, B]", "A arrives before B.", "arrives_first"),
			d("y[A]", "The stay leaves its planned track.", "track_change"),
			d("late[i]", "Seconds after the due time.", "late"),
			d("early[i]", "Seconds before the due time.", "early"),
			d("slow[j]", "Seconds of travel beyond the least.", "slow"),
			d("cost[k]", "What train k pays for its deviations.", "cost"),
			d("past[i]", "The event is so late that a fixed cost is due.", "past"),
			d("rank[i]", "The order of events at one instant.", "rank"),
			d("both", "Two choices on which a row depends are both taken.", "both"),
			d("u[k]", "A work starts in its slot k or later.", "starts_after"),
			d("b", "A price that an added row names is more than zero, or a track that it names is shared.", "pinned"),
		},
		Rows: []milp.Definition{
			d("Σ[s leaves i] x[s] = Σ[s reaches i] x[s]", "A train takes one route, and one track in each place. At its first and last event the sum is 1.", "choose"),
			d("t[j] − t[i] ≥ Σ[s] d[s] x[s] − M (1 − Σ[s] x[s])", "A step from i to j takes at least its duration.", "run"),
			d("t[j] − t[i] ≥ gap − M Σ[s] (1 − x[s])", "Time windows, connections and fixed orders hold if the steps that they concern are taken.",
				"window", "connection", "pass_through", "fixed_order"),
			d("y[A] = Σ[q ≠ planned] x[A, q]", "Any other track than the planned one is a change.", "changes_track"),
			d("late[i] ≥ t[i] − due[i] − M (1 − x[s])", "Lateness is paid for.", "lateness"),
			d("early[i] ≥ due[i] − t[i] − M (1 − x[s])", "Earliness is paid for.", "earliness"),
			d("slow[j] ≥ t[j] − t[i] − least − M (1 − x[s])", "Travel time beyond the least is paid for.", "travel_time"),
			d("cost[k] = Σ[i of k] w[i] (late[i] + early[i])", "A train's deviations are summed.", "total_cost"),
			d("t[i] ≤ due[i] − 1 + M (past[i] + 1 − x[s])", "An event that misses its deadline pays a fixed cost.", "deadline"),
			d("x[A, q] + x[B, q] ≤ 1 + z[A, B] + z[B, A]", "Two trains on one track have an order.", "same_track"),
			d("z[A, B] + z[B, A] ≤ 1", "They have only one.", "one_order"),
			d("t[j] − t[i] ≥ gap − M (1 − z[A, B])  with i = out(A), j = in(B)", "The second train enters a track only once the first has cleared it.", "clear"),
			d("t[in(B)] − t[in(A)] ≥ gap − M (1 − z[A, B])", "Trains that follow each other enter a headway apart.", "headway_in"),
			d("t[out(B)] − t[out(A)] ≥ gap − M (1 − z[A, B])", "They leave a headway apart.", "headway_out"),
			d("t[in(B)] − t[in(A)] ≥ gap − M (1 − ω[A, B])", "Two trains do not arrive at once.", "arrival_gap"),
			d("z[A, B] ≤ ω[A, B]", "The first on a track is the first to arrive.", "arrival_order"),
			d("both ≥ x[1] + x[2] − 1", "An indicator constraint takes only one binary.", "if_both"),
			d("rank[j] − rank[i] ≥ 1 − M (1 − z[A, B])", "Two trains do not swap tracks in one instant.", "no_swap"),
			d("t[i] ≥ τ[0] + Σ[k] (τ[k] − τ[k − 1]) u[k],  t[i] < τ[1] + Σ[k] (τ[k + 1] − τ[k]) u[k],  u[k] ≤ u[k − 1]", "A work starts within its slot; τ gives the times at which the slots begin.", "in_slot"),
			d("late[i] ≤ M b,  late[i] ≤ t[i] − due[i] + M (1 − b)", "A column that an added row names is no more than it stands for.", "pin"),
		},
	}
}
