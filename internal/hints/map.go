package hints

import (
	"io"
	"math"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/modelcheck"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

// writeMap writes a line for each column of the model's file, in its order.
func (p *Plan) writeMap(w io.Writer, m *milp.Model) error {
	header := []string{"name", "family", "train", "other_train", "place", "track", "lower", "upper", "type"}
	names, long := writers.ColumnNames(m), []string(nil)
	if m.HasShortNames() {
		header, long = append(header, "long_name"), writers.ColumnNames(p.f.Model)
	}
	return sheet.StreamCSV(w, header, func(yield func([]sheet.Value) bool) {
		for c := range milp.Col(m.NumCols()) {
			about := p.f.Column(c)
			lower, upper := modelcheck.Bounds(m, c)
			kind := typeName(m.Integer[c])
			if isBinary(m, c) {
				kind = "binary"
			}
			line := []sheet.Value{
				sheet.Text(names[c]), sheet.Text(about.Family), sheet.Text(about.Train), sheet.Text(about.OtherTrain),
				sheet.Text(about.Place), sheet.Text(about.Track), bound(lower), bound(upper), sheet.Text(kind),
			}
			if long != nil {
				line = append(line, sheet.Text(long[c]))
			}
			if !yield(line) {
				return
			}
		}
		if writers.HasConstant(m) {
			name := sheet.Text(writers.Constant)
			yield([]sheet.Value{name, name, {}, {}, {}, {}, bound(1), bound(1), sheet.Text(typeName(m.Size().Integers > 0)), name}[:len(header)])
		}
	})
}

func typeName(integer bool) string {
	if integer {
		return "integer"
	}
	return "continuous"
}

func bound(v float64) sheet.Value {
	if math.IsInf(v, 1) {
		return sheet.Text("inf")
	}
	return sheet.Float(v + 0) // no "-0"
}
