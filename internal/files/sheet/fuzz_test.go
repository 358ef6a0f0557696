package sheet_test

import (
	"archive/zip"
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// workbookParts returns the names and the XML of the parts of a small workbook.
func workbookParts() (names, parts []string) {
	const space = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	const relation = `Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/`
	return []string{"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "_rels/.rels"},
		[]string{
			`<worksheet ` + space + `><sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" s="1"><v>0.34375</v></c><c r="D2" s="2"><v>45000.5</v></c></row>` +
				`<row r="3"><c r="B3" t="inlineStr"><is><t>Thun</t></is></c><c r="C3" s="3"><v>8.5</v></c><c r="D3" t="b"><v>1</v></c><c r="E3" s="4"><v>NaN</v></c><c r="F3" s="5"><v>NaN</v></c></row></sheetData></worksheet>`,
			`<sst ` + space + `><si><t>Bern</t></si></sst>`,
			`<styleSheet ` + space + `><numFmts><numFmt numFmtId="164" formatCode="[hh]:mm:ss"/><numFmt numFmtId="165" formatCode="00.00"/><numFmt numFmtId="166" formatCode="# ?/?"/></numFmts>` +
				`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="22"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="12"/></cellXfs></styleSheet>`,
			`<workbook ` + space + ` xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">` +
				`<sheets><sheet name="Plan" sheetId="1" r:id="r1"/></sheets></workbook>`,
			`<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" ` + relation + `worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
			`<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" ` + relation + `officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		}
}

// workbookWith returns the small workbook with other XML in one part. Changing the
// bytes of the zip file itself would only break its checksums.
func workbookWith(t testing.TB, part int, xml string) []byte {
	t.Helper()
	names, parts := workbookParts()
	parts[part] = xml
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i, name := range names {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		must(t, err)
		_, err = io.WriteString(w, parts[i])
		must(t, err)
	}
	must(t, archive.Close())
	return file.Bytes()
}

// FuzzRead reads content as a file or, if part is the index of one, as a part of a
// workbook. Every cell is clean text, and one that reads as a time or a number
// gives the same again in the form in which this package writes it.
func FuzzRead(f *testing.F) {
	const wholeFile = math.MaxUint8
	path := filepath.Join(f.TempDir(), "table")
	read := func(t testing.TB, file []byte) ([]*sheet.Table, error) {
		must(t, os.WriteFile(path, file, 0o600))
		return sheet.Read(path, sheet.Options{})
	}
	_, parts := workbookParts()
	for i, xml := range parts {
		_, err := read(f, workbookWith(f, i, xml))
		must(f, err)
		f.Add(uint8(i), xml)
	}
	for _, text := range []string{
		"train,station,arrival\nS 1,\"Bern, Bahnhof\",8:05\n'=1,Thun,8:26:30 PM\n",
		"sep=;\r\nZug;Ort;An;km\r\n;M\xfcnsingen;08.05;1.234,5\r\n=\"007\";Thun;0,34375;1'000\r\n",
		"\ufeffa\tb\r2024-02-01T08:05:00Z\t1.2.2024 23h59\r0805\t3 min\r",
		"\xff\xfea\x00|\x003\x00:\x000\x000\x00\n\x00",
	} {
		f.Add(uint8(wholeFile), text)
	}
	f.Fuzz(func(t *testing.T, part uint8, content string) {
		file := []byte(content)
		if int(part) < len(parts) {
			file = workbookWith(t, int(part), content)
		}
		tables, err := read(t, file)
		if err != nil {
			return
		}
		for _, table := range tables {
			var cells []string
			for _, row := range table.Rows {
				if len(row.Cells) == 0 || row.Cells[len(row.Cells)-1] == "" {
					t.Fatalf("row %d ends in an empty cell: %q", row.Line, row.Cells)
				}
				cells = append(cells, row.Cells...)
			}
			if i := slices.IndexFunc(cells, func(cell string) bool { return !utf8.ValidString(cell) || strings.ContainsAny(cell, "\x00\t\r\n") }); i >= 0 {
				t.Fatalf("the cell %q is not clean", cells[i])
			}
			checkValues(t, table, cells)
		}
	})
}

func checkValues(t *testing.T, table *sheet.Table, cells []string) {
	t.Helper()
	clock, numbers := sheet.NewClock(cells), table.Numbers(cells)
	for _, cell := range cells {
		if seconds, err := clock.Seconds(cell); err == nil {
			if seconds < 0 || seconds > math.MaxInt32 {
				t.Errorf("%q is the time %d", cell, seconds)
			}
			if again, err := clock.Seconds(sheet.Time(seconds).String()); seconds < 1000*3600 && (err != nil || again != seconds) {
				t.Errorf("%q is the time %d, and written out %d (%v)", cell, seconds, again, err)
			}
		}
		if value, err := numbers.Float(cell); err == nil {
			if again, err := numbers.Float(strconv.FormatFloat(value, 'e', -1, 64)); err != nil || again != value {
				t.Errorf("%q is the number %g, and written out %g (%v)", cell, value, again, err)
			}
		}
		if seconds, err := numbers.Seconds(cell, 0); err == nil && (seconds < 0 || seconds > 3600) {
			t.Errorf("%q is the duration %d", cell, seconds)
		}
	}
}
