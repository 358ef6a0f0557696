package writers

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/algo/unionfind"
	"github.com/railmilp/railmilp/milp"
)

// WriteBlocks writes a .dec file, for SCIP and GCG, that goes with the model in a
// format. It takes each column's block, from 1, or 0 for none. A row whose columns
// are all of one block is in that block, and the others link the blocks.
func WriteBlocks(w io.Writer, m *milp.Model, f Format, blocks []int) error {
	if err := checkEach(m, "block", blocks, math.MaxInt32); err != nil {
		return err
	}
	p := makePortable(m)
	// Blocks without rows are left out, so the others are numbered again.
	rows, place := [][]milp.Row{nil}, map[int]int{0: 0}
	for r := range milp.Row(m.NumRows()) {
		if p.sense(r) == free {
			continue
		}
		block := blockOf(m, r, blocks)
		if _, known := place[block]; !known {
			place[block], rows = len(rows), append(rows, nil)
		}
		rows[place[block]] = append(rows[place[block]], r)
	}
	if len(rows) == 1 {
		return errors.New("the model has no blocks: no row keeps to the columns of one")
	}
	names, out := rowNames(m), newOutput(w)
	list := func(rows []milp.Row) {
		for _, r := range rows {
			if name := names.at(int32(r)); f == LP && p.sense(r) == ranged {
				out.text(name).text("_lo\n").text(name).text("_hi").endLine()
			} else {
				out.text(name).endLine()
			}
		}
	}
	out.text("PRESOLVED\n0\nNBLOCKS\n").text(strconv.Itoa(len(rows) - 1)).endLine()
	for block := 1; block < len(rows); block++ {
		out.text("BLOCK").number(float64(block)).endLine()
		list(rows[block])
	}
	out.text("MASTERCONSS").endLine()
	list(rows[0])
	return out.close()
}

// blockOf returns the block of all of a row's columns, or 0.
func blockOf(m *milp.Model, r milp.Row, blocks []int) int {
	cols, _ := m.Terms(r)
	if len(cols) == 0 {
		return 0
	}
	for _, c := range cols {
		if blocks[c] != blocks[cols[0]] {
			return 0
		}
	}
	return blocks[cols[0]]
}

// WriteBenders writes an .ann file, which tells CPLEX how to solve the model by
// Benders decomposition. The integer columns are the master's. The continuous
// ones form a subproblem for each group that rows join. CPLEX takes it only for a
// model without pools, indicators or the ranges of MPS.
func WriteBenders(w io.Writer, m *milp.Model, f Format) error {
	p := makePortable(m)
	if len(p.indicators) > 0 {
		return errors.New("CPLEX's Benders decomposition takes no indicator rows")
	}
	groups, used := unionfind.New[milp.Col](m.NumCols()), make([]bool, m.NumCols())
	for r := range milp.Row(m.NumRows()) {
		if f == MPS && p.sense(r) == ranged {
			return fmt.Errorf("CPLEX's Benders decomposition takes no two-sided row, such as %s; write the model as LP, which splits them", m.RowName(r))
		}
		cols, _ := m.Terms(r)
		first := milp.Col(-1)
		for _, c := range cols {
			if !m.Integer[c] {
				if used[c] = true; first < 0 {
					first = c
				}
				groups[groups.Find(c)] = groups.Find(first)
			}
		}
	}
	if size := m.Size(); size.Integers == 0 || !slices.Contains(used, true) {
		return fmt.Errorf("a Benders decomposition needs rows on both integer and continuous columns, and of this model's %d columns %d are integer", size.Columns, size.Integers)
	}
	names, out, numbers := columnNames(m), newOutput(w), map[milp.Col]int{}
	out.text(`<?xml version="1.0" encoding="UTF-8"?>` + "\n<CPLEXAnnotations>\n" +
		`<CPLEXAnnotation name="cpxBendersPartition" type="long" default="0">` + "\n" + `<object type="1">`).endLine()
	for c := range milp.Col(m.NumCols()) {
		if !used[c] {
			continue
		}
		root := groups.Find(c)
		if numbers[root] == 0 {
			numbers[root] = len(numbers) + 1
		}
		out.text(`<anno name="`).text(names.at(int32(c))).text(`" index="`).text(strconv.Itoa(int(c)))
		out.text(`" value="`).text(strconv.Itoa(numbers[root])).text(`"/>`).endLine()
	}
	return out.text("</object>\n</CPLEXAnnotation>\n</CPLEXAnnotations>\n").close()
}
