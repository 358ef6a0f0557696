package plan

// moment is a second, followed in its low bits by a rank among the events of
// that second. Every running and order arc leads to a strictly later moment, so
// sorting events by moment lists them in a valid order, and two trains that
// would swap places form a cycle.
type moment int64

const (
	rankBits = 24
	rankMask = 1<<rankBits - 1

	// never is later than any event of a valid problem, and dawn is earlier.
	never moment = 1 << (36 + rankBits)
	dawn         = -never
)

// at returns the first moment of a second. It also turns a duration into a gap.
func at(second int64) moment { return moment(second) << rankBits }

func (m moment) second() int64 { return int64(m >> rankBits) }

// then returns the first moment that is after m, and at least gap after it.
func (m moment) then(gap moment) moment { return max(m+1, m.plus(gap)) }

// plus returns the first moment of the second that is gap from m.
func (m moment) plus(gap moment) moment { return m&^rankMask + gap }
