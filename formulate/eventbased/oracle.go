package eventbased

// category is one of the paper's six groups of order rows on a section that share a
// hybrid M. Other rows have the zero value.
type category struct {
	section int32
	rule    rule
	// reversed is set for the order opposite to the initial one.
	reversed bool
}

// rule says which two times an order row separates.
type rule uint8

const (
	endToBegin rule = iota + 1
	beginToBegin
	endToEnd
)

func categoryOf(pair Pair, order Order, r rule) category {
	return category{section: pair.Resource, rule: r, reversed: order.First != pair.A}
}

// consultOracle finds, for each category of order rows, the largest M that the
// start needs.
func (m *Model) consultOracle() {
	s := m.opts.Start
	m.needed = map[category]int64{}
	for _, pair := range m.Pairs {
		for _, order := range pair.Orders() {
			for rule, a := range m.lags(order) {
				c := categoryOf(pair, order, rule)
				m.needed[c] = max(m.needed[c], a.Gap+m.timeIn(s, a.From)-m.timeIn(s, a.To))
			}
		}
	}
}
