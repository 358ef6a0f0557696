package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/railmilp/railmilp/internal/files/charset"
)

// decoded returns the text of r in UTF-8. The name, if any, is the encoding of
// text that is not marked as Unicode.
func decoded(r io.Reader, name string) (io.Reader, error) {
	if name == "" {
		return charset.NewReader(r, nil)
	}
	code, err := namedEncoding(name)
	if err != nil {
		return nil, err
	}
	return charset.NewReader(r, code)
}

func namedEncoding(name string) (encoding.Encoding, error) {
	if code, err := htmlindex.Get(name); err == nil {
		return code, nil
	}
	if code, err := ianaindex.IANA.Encoding(name); err == nil && code != nil {
		return code, nil
	}
	return nil, fmt.Errorf("encoding %q is unknown; some that work are windows-1252, windows-1250, windows-1251, cp850, macintosh, gbk, big5 and shift_jis", name)
}

// settleEncoding returns the encoding to read data with. It guesses only
// windows-1252, only if that gives Western words, and then says so.
func settleEncoding(data []byte, given string) (name, assumed string, err error) {
	switch {
	case given != "" || charset.Detect(data) != nil:
		return given, "", nil
	case bytes.IndexByte(data, 0) >= 0:
		return "", "", errors.New("it holds a zero byte, so it is neither CSV nor an xlsx workbook")
	case utf8.Valid(data):
		return "", "", nil
	}
	line, word := firstForeignWord(data)
	if !looksWestern(readAs("windows-1252", string(data))) {
		return "", "", fmt.Errorf("line %d: %w", line, NotUTF8(word))
	}
	return "windows-1252", fmt.Sprintf("is not UTF-8 and was read as windows-1252, which gives %q (--encoding)", readAs("windows-1252", word)), nil
}

// NotUTF8 returns an error that shows how common code pages read some text.
func NotUTF8(text string) error {
	text = text[:min(len(text), 40)]
	var readings []string
	for _, name := range []string{"windows-1252", "windows-1250", "windows-1251", "cp850", "macintosh", "gbk", "big5", "shift_jis", "euc-kr"} {
		if reading := readAs(name, text); !strings.ContainsRune(reading, utf8.RuneError) {
			readings = append(readings, fmt.Sprintf("%q in %s", reading, name))
		}
	}
	return fmt.Errorf("the text is not UTF-8 and its code page is ambiguous: it reads %s; name the right one with --encoding", strings.Join(readings, ", "))
}

func readAs(name, text string) string {
	code, err := namedEncoding(name)
	if err == nil {
		text, err = code.NewDecoder().String(text)
	}
	if err != nil {
		return string(utf8.RuneError)
	}
	return text
}

// firstForeignWord returns the first cell that is not UTF-8, and its line.
func firstForeignWord(data []byte) (line int, word string) {
	for text := range bytes.Lines(data) {
		line++
		for cell := range bytes.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;\t\"\r\n", r) }) {
			if !utf8.Valid(cell) {
				return line, string(cell)
			}
		}
	}
	return line, ""
}

// looksWestern reports whether the only foreign characters in text are the
// commonest of Western Europe, never three in a row.
func looksWestern(text string) bool {
	const common = "äöüßÄÖÜéèêëàâçîïôûùÉñáíóúåøæÅØÆãõ–’\u00a0"
	run := 0
	for _, r := range text {
		if r < utf8.RuneSelf {
			run = 0
		} else if run++; run == 3 || !strings.ContainsRune(common, r) {
			return false
		}
	}
	return true
}
