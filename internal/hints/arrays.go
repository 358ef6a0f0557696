package hints

import (
	"bytes"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/files/arrays"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

const arraysVersion = 1

// fields are those of a meaning, in the order of [labels].
var fields = [...]string{"family", "train", "other_train", "place", "track", "direction", "event"}

// labels holds the meanings of columns or rows: for each field, an index into the
// words for each member, or nil if it is empty for all.
type labels struct {
	codes [len(fields)][]int32
	words []string
}

// labelsOf asks for the meaning of each of n members.
func labelsOf(m *milp.Model, f *formulate.Formulation, n int, member func(int32) (milp.Family, milp.Key)) *labels {
	l, index := &labels{words: []string{""}}, map[string]int32{"": 0}
	var last [len(fields)]int32 // most members share most words with the one before
	var name string
	var describe func(milp.Key) formulate.Meaning
	var previous milp.Family
	for i := range int32(n) {
		family, key := member(i)
		if family != previous {
			previous, name = family, m.FamilyName(family)
			describe = f.Meanings[name]
		}
		var about formulate.Meaning
		if describe != nil {
			about = describe(key)
		}
		for k, word := range [...]string{name, about.Train, about.OtherTrain, about.Place, about.Track, about.Direction, about.Event} {
			if word == "" {
				continue
			}
			if word != l.words[last[k]] {
				if last[k] = index[word]; last[k] == 0 {
					last[k], index[word], l.words = int32(len(l.words)), int32(len(l.words)), append(l.words, word)
				}
			}
			if l.codes[k] == nil {
				l.codes[k] = make([]int32, n)
			}
			l.codes[k][i] = last[k]
		}
	}
	return l
}

// meaning returns what ranks a column for branching.
func (l *labels) meaning(i int32) formulate.Meaning {
	word := func(k int) string {
		if l.codes[k] == nil {
			return ""
		}
		return l.words[l.codes[k][i]]
	}
	return formulate.Meaning{Family: word(0), Train: word(1), OtherTrain: word(2)}
}

func (l *labels) write(out *arrays.Writer, prefix string) {
	writeJSON(out, prefix+"words", l.words)
	for k, field := range fields {
		arrays.Ints(out, prefix+field, l.codes[k])
	}
}

func writeJSON[T any](out *arrays.Writer, name string, value T) {
	data, err := json.Marshal(value)
	if out.Bytes(name, data); err != nil {
		out.Err = err
	}
}

// WriteArrays writes the model with its meanings, its start and its hints, as
// docs/python.md lists them. The function record returns the comments that decoding
// needs, given the columns' names.
func (p *Plan) WriteArrays(w io.Writer, record func(names iter.Seq[string]) ([]string, error)) error {
	m := p.f.Model
	if p.request.Relaxed {
		m = m.Relaxed()
	}
	var columns, rows *labels
	var names []string
	var head bytes.Buffer
	var words errgroup.Group // are worked out while the numbers are written
	words.Go(func() error {
		columns = labelsOf(m, p.f, m.NumCols(), func(i int32) (milp.Family, milp.Key) { return m.ColFamily(milp.Col(i)) })
		rows = labelsOf(m, p.f, m.NumRows(), func(i int32) (milp.Family, milp.Key) { return m.RowFamily(milp.Row(i)) })
		return nil
	})
	words.Go(func() error {
		names = writers.ColumnNames(m)
		comments, err := record(slices.Values(names))
		if err != nil {
			return err
		}
		return writers.Write(&head, &milp.Model{Comments: comments}, writers.MPS)
	})
	out := &arrays.Writer{To: w}
	writeJSON(out, "about", struct {
		Version  int      `json:"version"`
		Maximise bool     `json:"maximise"`
		Offset   float64  `json:"offset"`
		Exact    bool     `json:"exact"`
		Editable bool     `json:"editable"`
		Notes    []string `json:"notes"`
	}{arraysVersion, m.Maximise, m.Offset, p.f.Exact && !p.request.Relaxed, p.f.Editable, p.f.Notes})
	p.writeColumns(out, m)
	p.writeRows(out, m)

	if err := words.Wait(); err != nil {
		return err
	}
	out.Bytes("head", head.Bytes())
	out.Bytes("column_names", []byte(strings.Join(names, "\n")))
	columns.write(out, "column_")
	rows.write(out, "row_")
	out.Bytes("column_priority", bytesOf(m.NumCols(), func(c int) byte {
		return bit(m.Integer[c]) * byte(priority(m, milp.Col(c), columns.meaning(int32(c))))
	}))
	return out.Err
}

func (p *Plan) writeColumns(out *arrays.Writer, m *milp.Model) {
	out.Floats("column_lower", m.Lower)
	out.Floats("column_upper", m.Upper)
	out.Floats("column_cost", m.Cost)
	out.Bytes("column_integer", bytesOf(m.NumCols(), func(c int) byte { return bit(m.Integer[c]) }))
	out.Floats("column_start", p.f.Start)
	present := make([]milp.Col, m.NumCols())
	for c := range present {
		if present[c] = -1; p.f.Present != nil {
			if binary, optional := p.f.Present(milp.Col(c)); optional {
				present[c] = binary
			}
		}
	}
	arrays.Ints(out, "column_present", present)
}

func (p *Plan) writeRows(out *arrays.Writer, m *milp.Model) {
	out.Floats("row_lower", m.RowLower)
	out.Floats("row_upper", m.RowUpper)
	arrays.Ints(out, "row_end", m.RowEnd)
	arrays.Ints(out, "index", m.Index)
	out.Floats("value", m.Value)
	out.Bytes("row_pool", bytesOf(len(p.Pools), func(r int) byte { return bit(p.Pools[r] == writers.UserCut) + 2*bit(p.Pools[r] == writers.Lazy) }))
	var indicators []int32
	for _, in := range m.Indicators {
		indicators = append(indicators, int32(in.Row), int32(in.Col), int32(bit(in.Value)))
	}
	arrays.Ints(out, "indicators", indicators)
}

func bytesOf(n int, at func(int) byte) []byte {
	all := make([]byte, n)
	for i := range all {
		all[i] = at(i)
	}
	return all
}

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}
