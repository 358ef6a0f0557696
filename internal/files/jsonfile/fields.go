package jsonfile

import (
	"encoding"
	"fmt"
	"reflect"
	"strings"
)

// field is a key of a JSON object and where its value goes.
type field struct {
	name     string
	index    []int
	required bool
	// preset is the value that an absent key stands for, if that is not zero.
	preset reflect.Value
}

// shape is what decoding needs to know about a type.
type shape struct {
	fields []field
	text   bool // it can be read from a string
}

func (d *decoder) shapeOf(t reflect.Type) *shape {
	if s, ok := d.shapes[t]; ok {
		return s
	}
	s := &shape{text: reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())}
	if t.Kind() == reflect.Struct {
		s.fields = fieldsOf(t)
	}
	d.shapes[t] = s
	return s
}

// fieldsOf lists the keys of a struct, with those of embedded structs.
func fieldsOf(t reflect.Type) []field {
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		if !f.IsExported() || name == "-" || f.Anonymous && name == "" {
			continue
		}
		if name == "" {
			name = f.Name
		}
		fields = append(fields, field{name, f.Index, f.Tag.Get("required") == "true", presetOf(f)})
	}
	return fields
}

// presetOf returns the value in a field's tag `default`, or the zero Value without
// one. It panics on a tag that does not fit the field, which is a fault of the program.
func presetOf(f reflect.StructField) reflect.Value {
	text, tagged := f.Tag.Lookup("default")
	if !tagged {
		return reflect.Value{}
	}
	preset := reflect.New(f.Type).Elem()
	if err := decode([]byte(text), preset, true); err != nil {
		panic(fmt.Sprintf("the default of %s: %v", f.Name, err))
	}
	return preset
}

func (s *shape) names() []string {
	names := make([]string, len(s.fields))
	for i, f := range s.fields {
		names[i] = f.name
	}
	return names
}
