package campaign

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// addBestKnown gives the problems their values from the best_known files.
func (p *planner) addBestKnown() error {
	values := map[string]float64{}
	for _, glob := range p.settings.bestKnown {
		paths, err := p.scope(nil, nil).glob(glob)
		if err != nil {
			return err
		}
		for _, path := range paths {
			if err := readBestKnown(path, cmp.Or(p.settings.bestColumn, "best_known"), values); err != nil {
				return err
			}
		}
	}
	for i := range p.plan.Problems {
		if value, ok := values[sheet.Clean(p.plan.Problems[i].Name)]; ok {
			p.plan.Problems[i].BestKnown = &value
		}
	}
	return nil
}

func readBestKnown(path, valueColumn string, values map[string]float64) error {
	tables, err := sheet.Read(path, sheet.Options{})
	if err != nil {
		return err
	}
	column := func(header sheet.Row, name string) int {
		return slices.IndexFunc(header.Cells, func(cell string) bool { return sheet.Fold(cell) == name })
	}
	for _, t := range tables {
		for i, header := range t.Rows {
			if name, value := column(header, "name"), column(header, sheet.Fold(valueColumn)); name >= 0 && value >= 0 {
				return addValues(t, t.Rows[i+1:], name, value, values)
			}
		}
	}
	return fmt.Errorf("%s: no row names the columns name and %s", path, valueColumn)
}

func addValues(t *sheet.Table, rows []sheet.Row, nameAt, valueAt int, values map[string]float64) error {
	var cells []string
	for _, row := range rows {
		cells = append(cells, row.Cell(valueAt))
	}
	numbers := t.Numbers(cells)
	for _, row := range rows {
		name, cell := problemName(row.Cell(nameAt)), row.Cell(valueAt)
		if slices.Contains([]string{"", "na", "none", "infeasible"}, sheet.Fold(cell)) || strings.EqualFold(name, "name") {
			continue
		}
		value, err := numbers.Float(cell)
		if err != nil {
			return t.CellError(row, valueAt, err)
		}
		if name == "" {
			return t.Errorf(row, "the value %s has no name", cell)
		}
		if earlier, ok := values[name]; ok && earlier != value {
			return t.Errorf(row, "%s already has the value %.15g", name, earlier)
		}
		values[name] = value
	}
	return nil
}
