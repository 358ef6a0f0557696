package milp

import (
	"slices"
	"strconv"
)

// Family identifies a group of columns or rows that mean the same thing. Get
// one from [Model.NewFamily]; the zero value is for those that need no name.
type Family uint16

// Key tells the members of a family apart. Its meaning is the family's own.
type Key [3]int32

// Label appends to dst what stands between the brackets of a name, such as
// "IC501,RE12,Bern". It may append any text: writers escape it and keep names
// unique. It must be safe to call from several goroutines.
type Label func(dst []byte, key Key) []byte

type family struct {
	name  string
	label Label
}

type names struct {
	family []Family
	key    []Key
	// repeats is set for portable names; see [Model.UsePortableNames].
	repeats func() map[int32]int
	// short is set if each is called by its index; see [Model.WithShortNames].
	short bool
}

func (n *names) add(f Family, key Key) {
	n.family, n.key = append(n.family, f), append(n.key, key)
}

func (n *names) clip() names {
	return names{slices.Clip(n.family), slices.Clip(n.key), n.repeats, n.short}
}

// NewFamily registers a family whose members are called name(label). With a
// nil label they are called name(key[0]).
func (m *Model) NewFamily(name string, label Label) Family {
	if label == nil {
		label = func(dst []byte, key Key) []byte { return strconv.AppendInt(dst, int64(key[0]), 10) }
	}
	m.families = append(m.families, family{name, label})
	return Family(len(m.families))
}

// WithShortNames returns the model with its columns called x0, x1, … and its rows
// r0, r1, …. It shares its columns and rows with m, and sees none added later.
func (m *Model) WithShortNames() *Model {
	short := m.view()
	short.colNames.short, short.rowNames.short = true, true
	short.colNames.repeats, short.rowNames.repeats = nil, nil
	return short
}

// HasShortNames reports whether the model comes from [Model.WithShortNames].
func (m *Model) HasShortNames() bool { return m.colNames.short }

// FamilyName returns the name that a family was registered with, or "" for
// the zero family.
func (m *Model) FamilyName(f Family) string {
	if f == 0 {
		return ""
	}
	return m.families[f-1].name
}

// Label returns the name of a family's member, as its label spells it.
func (m *Model) Label(f Family, key Key) string {
	return string(m.appendLabel(nil, &names{family: []Family{f}, key: []Key{key}}, 0, 'x'))
}

// ColFamily returns the family and key of a column.
func (m *Model) ColFamily(c Col) (Family, Key) { return m.colNames.family[c], m.colNames.key[c] }

// RowFamily returns the family and key of a row.
func (m *Model) RowFamily(r Row) (Family, Key) { return m.rowNames.family[r], m.rowNames.key[r] }

// AppendColName appends a column's name, unescaped, to dst.
func (m *Model) AppendColName(dst []byte, c Col) []byte {
	return m.appendName(dst, &m.colNames, int32(c), 'x')
}

// AppendRowName appends a row's name, unescaped, to dst.
func (m *Model) AppendRowName(dst []byte, r Row) []byte {
	return m.appendName(dst, &m.rowNames, int32(r), 'r')
}

// ColName returns a column's name, unescaped.
func (m *Model) ColName(c Col) string { return string(m.AppendColName(nil, c)) }

// RowName returns a row's name, unescaped.
func (m *Model) RowName(r Row) string { return string(m.AppendRowName(nil, r)) }

func (m *Model) appendLabel(dst []byte, n *names, i int32, unnamed byte) []byte {
	if n.short || n.family[i] == 0 {
		return strconv.AppendInt(append(dst, unnamed), int64(i), 10)
	}
	f := &m.families[n.family[i]-1]
	if f.name == "" && n.repeats != nil {
		return f.label(dst, n.key[i])
	}
	dst = append(append(dst, f.name...), '(')
	return append(f.label(dst, n.key[i]), ')')
}
