package charset_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/railmilp/railmilp/internal/files/charset"
)

func TestEveryFormOfUnicodeGivesTheSameText(t *testing.T) {
	for _, code := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, want := range []string{"车站,Zürich,08:00\n", `["` + strings.Repeat("北京", 50) + `"]`} {
			saved, err := code.NewEncoder().Bytes([]byte(want))
			if got, failure := charset.Decode(saved); err != nil || failure != nil || string(got) != want {
				t.Errorf("%v: Decode gives %q: %v, %v", code, got, err, failure)
			}
			r, err := charset.NewReader(bytes.NewReader(saved), nil)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(r); err != nil || string(got) != want {
				t.Errorf("%v: NewReader gives %q: %v", code, got, err)
			}
		}
	}
}
