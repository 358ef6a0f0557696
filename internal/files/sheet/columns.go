package sheet

// Column is a column of a table for another program. It marshals to JSON.
type Column struct {
	Name string `json:"name"`
	// Type is "text", "integer", "number", or "time" for seconds after the first midnight.
	Type string `json:"type"`
	// Values has nil for an empty cell.
	Values []any `json:"values"`
}

// Columns returns a table's columns, each with the type of its cells. One that mixes
// types is text.
func Columns(header []string, rows [][]Value) []Column {
	columns := make([]Column, len(header))
	for i, name := range header {
		cells, kinds := make([]Value, len(rows)), map[valueKind]bool{}
		kind := textValue
		for r, row := range rows {
			if i < len(row) && row[i] != (Value{}) {
				cells[r], kind, kinds[row[i].kind] = row[i], row[i].kind, true
			}
		}
		if len(kinds) > 1 {
			kind = textValue
		}
		columns[i] = Column{name, [...]string{textValue: "text", intValue: "integer", floatValue: "number", timeValue: "time"}[kind], make([]any, len(rows))}
		for r, cell := range cells {
			switch {
			case cell == Value{}:
			case kind == textValue:
				columns[i].Values[r] = cell.String()
			case kind == floatValue:
				columns[i].Values[r] = cell.real
			default:
				columns[i].Values[r] = cell.number
			}
		}
	}
	return columns
}
