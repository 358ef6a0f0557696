package pathpacking

import (
	"strconv"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
)

// keying says what the key of a column or a row holds.
type keying int

const (
	byTrain   keying = iota // a train
	byPath                  // a train, and the number of one of its paths
	byVariant               // a train, a shift and a stretch
	byCall                  // a train and a station
	byNode                  // a leg and an offset
	byLegs                  // two legs on one segment
	// byClique is the first two owners, and the row's number or, in an editable
	// model, the first node.
	byClique
)

func (m *model) meaning(keys keying, key milp.Key) formulate.Meaning {
	p, legs := m.g.Problem, int32(len(m.g.Legs))
	owner := func(o int32) formulate.Meaning {
		if o >= legs {
			return formulate.Meaning{Train: p.Trains[o-legs].ID}
		}
		return formulate.Meaning{Train: p.Trains[m.g.Legs[o].Train].ID, Place: p.Stations[m.g.Legs[o].Segment].ID}
	}
	switch keys {
	case byCall:
		return formulate.Meaning{Train: p.Trains[key[0]].ID, Place: p.Stations[key[1]].ID}
	case byNode:
		return owner(key[0])
	case byLegs, byClique:
		first := owner(key[0])
		first.OtherTrain = owner(key[1]).Train
		return first
	default:
		return owner(legs + key[0])
	}
}

// label names the trains and the station of a key, and then its numbers.
func (m *model) label(keys keying) milp.Label {
	return func(dst []byte, key milp.Key) []byte {
		meaning := m.meaning(keys, key)
		dst = append(dst, meaning.Train...)
		for _, word := range [...]string{meaning.OtherTrain, meaning.Place} {
			if word != "" {
				dst = append(append(dst, ','), word...)
			}
		}
		switch legs := len(m.g.Legs); {
		case keys == byPath || keys == byNode:
			return appendNumbers(dst, int(key[1]))
		case keys == byVariant:
			return appendNumbers(dst, int(key[1]), int(key[2]))
		case keys != byClique:
			return dst
		case !m.opts.Editable:
			return appendNumbers(dst, int(key[2]))
		case int(key[0]) < legs:
			return appendNumbers(dst, int(key[2])-m.g.Legs[key[0]].Ideal)
		default:
			shift, stretch := m.g.Trains[int(key[0])-legs].Variants.At(int(key[2]))
			return appendNumbers(dst, shift, stretch)
		}
	}
}

func appendNumbers(dst []byte, numbers ...int) []byte {
	for _, n := range numbers {
		dst = strconv.AppendInt(append(dst, ','), int64(n), 10)
	}
	return dst
}
