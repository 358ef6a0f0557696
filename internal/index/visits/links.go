package visits

import "github.com/railmilp/railmilp/problem/revision"

// Link is a connection. It holds if both its trains run, and the time from the begin
// of visit From to the end of visit To lies between Min and Max.
type Link struct {
	From, To int32
	// Max may be Unlimited.
	Min, Max int64
	// Soft says that it may be missed, for BreakCost. Any other link holds, or the
	// train of To is cancelled.
	Soft      bool
	BreakCost float64
}

// Holds reports whether a timetable keeps a link.
func (x *Index) Holds(t *Timetable, link *Link) bool {
	from, to := &x.Visits[link.From], &x.Visits[link.To]
	gap := t.Times[to.End()] - t.Times[from.Begin]
	return !t.Cancelled[from.User] && !t.Cancelled[to.User] && link.Min <= gap && gap <= link.Max
}

func (b *builder) links() {
	if len(b.Problem.Connections) == 0 {
		return
	}
	users := b.usersByID()
	visitOf := func(call revision.Call) int32 {
		v := b.Users[users[call.Train]].FirstVisit
		for b.Section(&b.Visits[v]).ID != call.Section {
			v++
		}
		return v
	}
	for _, c := range b.Problem.Connections {
		b.Links = append(b.Links, Link{
			From: visitOf(c.From), To: visitOf(c.To), Min: c.Min, Max: or(c.Max, Unlimited), Soft: c.BreakCost != nil, BreakCost: or(c.BreakCost, 0),
		})
	}
}

func (x *Index) usersByID() map[string]int32 {
	users := make(map[string]int32, len(x.Users))
	for u := range x.Users {
		users[x.Users[u].ID] = int32(u)
	}
	return users
}
