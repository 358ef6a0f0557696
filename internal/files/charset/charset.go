// Package charset tells the forms of Unicode in which people save text apart, for
// every reader of users' files.
package charset

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// SampleSize is how much of a file decides its encoding.
const SampleSize = 64 << 10

// Detect recognises Unicode by its byte-order mark, and UTF-16 without one by where
// its zero bytes lie. It returns nil for other text, plain UTF-8 included.
func Detect(data []byte) encoding.Encoding {
	data = data[:min(len(data), SampleSize)]
	switch starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }; {
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8BOM
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zerosAt(data, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zerosAt(data, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// zerosAt reports whether ASCII in UTF-16 shows by zeros at the even (0) or odd (1)
// places: in the first two characters, or in many throughout.
func zerosAt(data []byte, parity int) bool {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
		if i == 3 && zeros[parity] == 2 && zeros[1-parity] == 0 {
			return true
		}
	}
	return zeros[parity] > len(data)/8 && zeros[parity] > 4*zeros[1-parity]
}

// Decode returns text in UTF-8, without byte-order marks at its start. It leaves
// bytes that are not UTF-8 as they are, for the caller to refuse.
func Decode(data []byte) (text []byte, err error) {
	if code := Detect(data); code != nil && code != unicode.UTF8BOM {
		data, err = code.NewDecoder().Bytes(data)
	}
	return bytes.TrimLeft(data, "\ufeff"), err
}

// NewReader returns a stream's text in UTF-8. Text that [Detect] does not
// recognise is read in the fallback encoding, or as it is if that is nil.
func NewReader(r io.Reader, fallback encoding.Encoding) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, SampleSize)
	sample, err := buffered.Peek(SampleSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if code := cmp.Or(Detect(sample), fallback); code != nil {
		return code.NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}
