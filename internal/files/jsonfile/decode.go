package jsonfile

import (
	"bytes"
	"encoding"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/railmilp/railmilp/internal/suggest"
)

// maxInteger is the largest whole number that every JSON reader keeps exactly.
const maxInteger = 1 << 53

// Decode fills a value from JSON by its `json` tags, and refuses unknown and
// repeated keys. A key tagged `required:"true"` must be there; any other may be
// absent or null, and then has the value in its tag `default`, if it has one. A
// whole number may be written as 60.0 or 6e1, and a string goes to an
// [encoding.TextUnmarshaler]. "$schema" is allowed at the top.
//
// An error names the place as a path, such as trains[3].calls[2], and a line.
func Decode[T any](data []byte, into *T) error {
	return decode(data, reflect.ValueOf(into).Elem(), true)
}

// DecodeKnown is [Decode], but passes over unknown keys: for the formats of
// other programs, and for a first look at a file.
func DecodeKnown[T any](data []byte, into *T) error {
	return decode(data, reflect.ValueOf(into).Elem(), false)
}

type decoder struct {
	*jsontext.Decoder
	data   []byte
	strict bool
	path   []step
	shapes map[reflect.Type]*shape
}

// step is one level of a path: a key, or an index if the key is empty.
type step struct {
	key   string
	index int
}

func decode(data []byte, into reflect.Value, strict bool) error {
	data, err := toUTF8(data)
	if err != nil {
		return err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return errors.New("the file is empty")
	}
	d := &decoder{Decoder: jsontext.NewDecoder(bytes.NewBuffer(data)), data: data, strict: strict, shapes: map[reflect.Type]*shape{}}
	if err := d.value(into); err != nil {
		return err
	}
	if _, err := d.ReadToken(); !errors.Is(err, io.EOF) {
		return d.fault("there is more text after the end of the JSON value")
	}
	return nil
}

func (d *decoder) value(v reflect.Value) error {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(v.Elem())
	case reflect.Struct:
		if !d.shapeOf(v.Type()).text {
			return d.object(v)
		}
	case reflect.Map:
		return d.dictionary(v)
	case reflect.Slice, reflect.Array:
		return d.list(v)
	}
	raw, err := d.ReadValue()
	if err != nil {
		return d.syntax(err)
	}
	return d.scalar(v, raw)
}

// open reads the bracket that opens an object or a list.
func (d *decoder) open(bracket jsontext.Kind, want string) error {
	if d.PeekKind() == bracket {
		return d.skipToken()
	}
	raw, err := d.ReadValue()
	if err != nil {
		return d.syntax(err)
	}
	return d.mismatch(want, raw)
}

func (d *decoder) skipToken() error {
	if _, err := d.ReadToken(); err != nil {
		return d.syntax(err)
	}
	return nil
}

// members calls read at the value of each key of an object.
func (d *decoder) members(read func(key string) error) error {
	if err := d.open('{', "an object in { }"); err != nil {
		return err
	}
	for d.PeekKind() != '}' {
		token, err := d.ReadToken()
		if err != nil {
			return d.syntax(err)
		}
		if err := read(token.String()); err != nil {
			return err
		}
	}
	return d.skipToken()
}

func (d *decoder) within(s step, v reflect.Value) error {
	d.path = append(d.path, s)
	err := d.value(v)
	d.path = d.path[:len(d.path)-1]
	return err
}

func (d *decoder) object(v reflect.Value) error {
	s := d.shapeOf(v.Type())
	for i := range s.fields {
		if f := &s.fields[i]; f.preset.IsValid() {
			v.FieldByIndex(f.index).Set(f.preset)
		}
	}
	seen := make([]bool, len(s.fields))
	err := d.members(func(key string) error {
		i := slices.IndexFunc(s.fields, func(f field) bool { return f.name == key })
		switch {
		case i < 0 && d.strict && (key != "$schema" || len(d.path) > 0):
			return d.fault(fmt.Sprintf("the key %q is unknown%s", shorten(key), suggest.Among(key, s.names())))
		case i < 0 || d.PeekKind() == 'n':
			return d.syntax(d.SkipValue())
		}
		seen[i] = true
		return d.within(step{key: s.fields[i].name}, v.FieldByIndex(s.fields[i].index))
	})
	for i := 0; err == nil && i < len(s.fields); i++ {
		if s.fields[i].required && !seen[i] {
			return d.fault(fmt.Sprintf("the key %q is missing", s.fields[i].name))
		}
	}
	return err
}

func (d *decoder) dictionary(v reflect.Value) error {
	v.Set(reflect.MakeMap(v.Type()))
	return d.members(func(key string) error {
		item := reflect.New(v.Type().Elem()).Elem()
		err := d.within(step{key: shorten(key)}, item)
		v.SetMapIndex(reflect.ValueOf(key).Convert(v.Type().Key()), item)
		return err
	})
}

func (d *decoder) list(v reflect.Value) error {
	if err := d.open('[', "a list in [ ]"); err != nil {
		return err
	}
	fixed := v.Kind() == reflect.Array
	if !fixed {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	n := 0
	for ; d.PeekKind() != ']'; n++ {
		if !fixed {
			v.Grow(1)
			v.SetLen(n + 1)
		} else if n == v.Len() {
			break
		}
		if err := d.within(step{index: n}, v.Index(n)); err != nil {
			return err
		}
	}
	if n != v.Len() || d.PeekKind() != ']' {
		return d.fault(fmt.Sprintf("expected a list of exactly %d values", v.Len()))
	}
	return d.skipToken()
}

func (d *decoder) scalar(v reflect.Value, raw jsontext.Value) error {
	kind := raw.Kind()
	if kind == '"' {
		return d.text(v, raw)
	}
	switch {
	case v.Kind() == reflect.Bool && (kind == 't' || kind == 'f'):
		v.SetBool(kind == 't')
		return nil
	case kind == '0' && (v.CanInt() || v.CanUint() || v.CanFloat()):
		return d.number(v, raw)
	}
	return d.mismatch(expected(v), raw)
}

func (d *decoder) text(v reflect.Value, raw jsontext.Value) error {
	text, err := jsontext.AppendUnquote(nil, raw)
	switch {
	case err != nil:
		return d.syntax(err)
	case d.shapeOf(v.Type()).text:
		target, _ := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr())
		if err := target.UnmarshalText(text); err != nil {
			return d.fault(err.Error())
		}
	case v.Kind() == reflect.String:
		v.SetString(string(text))
	default:
		return d.mismatch(expected(v), raw)
	}
	return nil
}

func (d *decoder) number(v reflect.Value, raw jsontext.Value) error {
	x, err := strconv.ParseFloat(string(raw), 64)
	switch {
	case v.CanFloat() && err == nil:
		v.SetFloat(x)
	case err != nil || math.Abs(x) >= maxInteger || v.CanInt() && v.OverflowInt(int64(x)):
		return d.fault(fmt.Sprintf("the number %s is too large", shorten(string(raw))))
	case x != math.Trunc(x):
		return d.mismatch("a whole number", raw)
	case v.CanInt():
		v.SetInt(int64(x))
	case x < 0 || v.OverflowUint(uint64(x)):
		return d.fault(fmt.Sprintf("the number %s is out of range", raw))
	default:
		v.SetUint(uint64(x))
	}
	return nil
}
