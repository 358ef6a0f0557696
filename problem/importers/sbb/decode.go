package sbb

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
)

// decode uses encoding/json for the ids, which are numbers or strings, once the
// syntax is known to be sound.
func decode[T any](data []byte, into *T) error {
	data, err := jsonfile.ReadAll(bytes.NewReader(data))
	if err != nil {
		return err
	}
	if isList(data) {
		err = jsonfile.DecodeKnown(data, &[]*struct{}{})
	} else {
		err = jsonfile.DecodeKnown(data, &struct{}{})
	}
	if err != nil {
		return err
	}
	err = json.Unmarshal(tidy(data), into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%s: a %s does not belong here", wrong.Field, wrong.Value)
	}
	return err
}

func isList(data []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) }

var zeroDecimals = regexp.MustCompile(`^\.0+[^\deE]`)

// tidy returns sound JSON without white space, without the nulls in its lists,
// which the challenge's own files have for "none", and with 1 for 1.0.
func tidy(data []byte) []byte {
	tidied := make([]byte, 0, len(data)/2)
	for i := 0; i < len(data); i++ {
		var last byte
		if len(tidied) > 0 {
			last = tidied[len(tidied)-1]
		}
		switch b := data[i]; {
		case b == '"':
			start := i
			for i++; data[i] != '"'; i++ {
				if data[i] == '\\' {
					i++
				}
			}
			tidied = append(tidied, data[start:i+1]...)
		case b <= ' ', b == ',' && (last == '[' || last == ','):
		case b == 'n' && (last == '[' || last == ','):
			i += len("ull")
		case b == ']' && last == ',':
			tidied[len(tidied)-1] = b
		case b == '.' && zeroDecimals.Match(data[i:min(i+32, len(data))]):
			for data[i+1] == '0' {
				i++
			}
		default:
			tidied = append(tidied, b)
		}
	}
	return tidied
}
