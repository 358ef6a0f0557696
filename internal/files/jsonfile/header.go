package jsonfile

import "fmt"

// Header opens a file of one of our own formats. Embed it in the file's struct.
type Header struct {
	Kind    string `json:"kind" required:"true"`
	Version int    `json:"version" required:"true"`
}

// DecodeAs is [Decode] for a file that must have the given header, or one of an
// earlier version. A file of another kind or version is called that, whatever else
// is wrong with it.
func DecodeAs[T any](data []byte, want Header, into *T) error {
	var got Header
	switch err := DecodeKnown(data, &got); {
	case err != nil:
		return err
	case got.Kind != want.Kind:
		return fmt.Errorf("kind: the file says %q, but %q is needed here", got.Kind, want.Kind)
	case got.Version != 1 && want.Version == 1:
		return fmt.Errorf("version: the file says %d, but this program reads version 1", got.Version)
	case got.Version < 1 || got.Version > want.Version:
		return fmt.Errorf("version: the file says %d, but this program reads versions 1 to %d", got.Version, want.Version)
	}
	return Decode(data, into)
}
