package sheet_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, content string, opts sheet.Options) (*sheet.Table, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.csv")
	must(t, os.WriteFile(path, []byte(content), 0o600))
	tables, err := sheet.Read(path, opts)
	if err != nil {
		return nil, err
	}
	return tables[0], nil
}

func cellsOf(t *testing.T, content string, opts sheet.Options) [][]string {
	t.Helper()
	table, err := read(t, content, opts)
	must(t, err)
	var cells [][]string
	for _, row := range table.Rows {
		cells = append(cells, row.Cells)
	}
	return cells
}

func encoded(t *testing.T, code encoding.Encoding, text string) string {
	t.Helper()
	text, err := code.NewEncoder().String(text)
	must(t, err)
	return text
}

func TestEveryWayToSaveGivesTheSameCells(t *testing.T) {
	const clean = "station,km\nZürich HB,0\nBern,117\n"
	want := [][]string{{"station", "km"}, {"Zürich HB", "0"}, {"Bern", "117"}}
	for name, content := range map[string]string{
		"clean":           clean,
		"byte-order mark": "\ufeff" + clean,
		"UTF-16":          encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"bare UTF-16":     encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"windows-1252":    encoded(t, charmap.Windows1252, clean),
		"semicolons":      "sep=;\r\n" + strings.ReplaceAll(clean, ",", ";"),
		"tabs":            strings.ReplaceAll(clean, ",", "\t"),
		"old Mac":         strings.ReplaceAll(clean, "\n", "\r"),
		"untidy":          ",,\n, station , \"km\",\n\n,Zu\u0308rich\u00a0 HB,0,,\n,Bern,117",
	} {
		if diff := cmp.Diff(want, cellsOf(t, content, sheet.Options{})); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestCodePageIsNotGuessed(t *testing.T) {
	content := encoded(t, simplifiedchinese.GBK, "station,km\n北京西,0\n")
	if _, err := read(t, content, sheet.Options{}); err == nil || !strings.Contains(err.Error(), `"北京西" in gbk`) {
		t.Errorf("got %v", err)
	}
	if got := cellsOf(t, content, sheet.Options{Encoding: "gbk"})[1][0]; got != "北京西" {
		t.Errorf("got %q", got)
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/sharedStrings.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	must(t, err)
	must(t, archive.Close())
	for want, content := range map[string]string{
		"is empty":            "\n,,\n",
		"limit of 256 MiB":    bomb.String(),
		"limit of 1 MiB":      strings.Repeat("a", 2<<20),
		"neither CSV nor":     "\x89PNG\r\n\x00\x00",
		"old .xls":            "\xd0\xcf\x11\xe0",
		"workbook is damaged": "PK\x03\x04",
	} {
		if _, err := read(t, content, sheet.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTimes(t *testing.T) {
	const at805 = 8*3600 + 300
	for text, want := range map[string]int64{
		"8:05": at805, "08:05:00": at805, "08.05": at805, "8.05": at805, "8,05": at805, "8h05": at805, "0805": at805, "8:05 am": at805,
		"8：05": at805, "'8:05'": at805, "'08:05:00": at805, "‘08.05’": at805, "0.336805555555556": at805, "0,336805556": at805, "1899-12-30 08:05:00": at805, "2024-02-01T08:05": at805,
		"8:05 PM": at805 + 43200, "8:05:30p.m.": at805 + 43230, "12:05 AM": 300, "12:05 PM": 43500, "25:10": 90600, "1.0486111": 90600,
	} {
		if got, err := sheet.NewClock([]string{text}).Seconds(text); got != want || err != nil || !sheet.IsTime(text) && text != "0805" {
			t.Errorf("%q is %d (%v), want %d", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"0.25": "ambiguous", "8.5": "ambiguous", "01/02/2024 8:05": "ambiguous", "8:65": "not a time", "13:05 PM": "not a time", "soon": "not a time",
	} {
		if _, err := sheet.NewClock([]string{text}).Seconds(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
	for other, want := range map[string]int64{"23.50": 25 * 60, "0.2534722": 6 * 3600} {
		if got, err := sheet.NewClock([]string{other, "0.25"}).Seconds("0.25"); got != want {
			t.Errorf("beside %s, 0.25 is %d (%v), want %d", other, got, err, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	table, err := read(t, "a,b\n", sheet.Options{})
	must(t, err)
	for _, c := range []struct {
		text, other string
		want        float64
	}{
		{"12,5", "", 12.5}, {"1.234", "", 1.234}, {"1.234", "2,5", 1234}, {"1,234", "2.5", 1234}, {"0,125", "", 0.125},
		{"1.234,5", "", 1234.5}, {"1,234.5", "", 1234.5}, {"1'234", "", 1234}, {"1,2E+03", "", 1200},
	} {
		if got, err := table.Numbers([]string{c.text, c.other}).Float(c.text); got != c.want {
			t.Errorf("%q beside %q is %v (%v), want %v", c.text, c.other, got, err, c.want)
		}
	}
	numbers := table.Numbers(nil)
	for _, text := range []string{"1,234", "NaN", "1,2,3", ""} {
		if got, err := numbers.Float(text); err == nil {
			t.Errorf("%q is %v", text, got)
		}
	}
	for _, text := range []string{"150", "2,5 min", "2:30", "0:02:30", "150s"} {
		if got, err := numbers.Seconds(text, 0); got != 150 {
			t.Errorf("%q is %d s (%v)", text, got, err)
		}
	}
	if _, err := numbers.Seconds("3", 0); err == nil {
		t.Error("3 was taken for seconds")
	}
}

func TestTextStaysText(t *testing.T) {
	header := []string{"train", "time", "delay", "@share"}
	rows := [][]sheet.Value{
		{sheet.Text("=1+1"), sheet.Time(90600), sheet.Int(-60), sheet.Float(-0.5)},
		{sheet.Text("<script>Zürich"), sheet.Time(21600)},
	}
	want := [][]string{header, {"=1+1", "25:10:00", "-60", "-0.5"}, {"<script>Zürich", "06:00:00"}}
	var text, workbook bytes.Buffer
	must(t, sheet.WriteCSV(&text, header, rows))
	must(t, sheet.WriteXLSX(&workbook, "Timetable", header, rows))
	if !strings.Contains(text.String(), ",'@share\n'=1+1,25:10:00,-60,-0.5\n") {
		t.Errorf("the formula is not guarded:\n%s", &text)
	}
	var zipped bytes.Buffer
	packer := gzip.NewWriter(&zipped)
	must(t, sheet.WriteCSV(packer, header, rows))
	must(t, packer.Close())
	for _, content := range []string{text.String(), workbook.String(), zipped.String()} {
		if diff := cmp.Diff(want, cellsOf(t, content, sheet.Options{})); diff != "" {
			t.Error(diff)
		}
	}
	book, err := excelize.OpenReader(&workbook)
	must(t, err)
	if formula, err := book.GetCellFormula("Timetable", "A2"); formula != "" || err != nil {
		t.Errorf("the cell has the formula %q (%v)", formula, err)
	}
}

func TestALimitIsNamed(t *testing.T) {
	if _, err := (sheet.Numbers{}).Float("1e999"); err == nil || !strings.Contains(err.Error(), "limit of 1e+12") {
		t.Errorf("a huge number gives %v", err)
	}
	times := []string{"2024-02-01 8:05", "2025-02-01 8:05"}
	if _, err := sheet.NewClock(times).Seconds(times[1]); err == nil || !strings.Contains(err.Error(), "30 days or more after the table's first date, 2024-02-01") {
		t.Errorf("a far date gives %v", err)
	}
}

func TestAStrayQuoteHarmsOnlyItsCell(t *testing.T) {
	for written, want := range map[string]string{
		`"Halt "Beech""`:   `Halt "Beech"`,
		`"Halt \"Beech\""`: `Halt "Beech"`,
		`"Beech" Halt`:     `"Beech" Halt`,
		`"Beech`:           "Beech",
	} {
		for _, next := range []string{"c,Cedar,3", `c,"Cedar",3`, `c,Cedar",3`} {
			table, err := read(t, "id,name,km\nb,"+written+",2\n"+next+"\n", sheet.Options{})
			must(t, err)
			if len(table.Rows) != 3 || !cmp.Equal(table.Rows[1].Cells, []string{"b", want, "2"}) || !cmp.Equal(table.Mended, []int{2}) {
				t.Errorf("%s before %s gives %v, mended in %v", written, next, table.Rows, table.Mended)
			}
		}
	}
	table, err := read(t, "id,name,km\nb,\"Halt \"\"B\"\",\n\nnorth\" ,2\nc,5\" gauge,3\n", sheet.Options{})
	must(t, err)
	want := []sheet.Row{{Line: 2, Cells: []string{"b", `Halt "B", north`, "2"}}, {Line: 5, Cells: []string{"c", `5" gauge`, "3"}}}
	if diff := cmp.Diff(want, table.Rows[1:]); diff != "" || table.Mended != nil {
		t.Error(diff, table.Mended)
	}
}

func TestWholeNumbersLoseTheirDecimal(t *testing.T) {
	got := cellsOf(t, "train,name,time\n101.0,1.0,8.00\n103.0,1.1,9.00\n", sheet.Options{})
	if diff := cmp.Diff([][]string{{"101", "1.0", "8.00"}, {"103", "1.1", "9.00"}}, got[1:]); diff != "" {
		t.Error(diff)
	}
}

func TestSpans(t *testing.T) {
	for text, unit := range map[string]float64{"5400": 0, "90": 60, "1,5": 3600, "1:30": 3600, "90:00": 60, "1:30:00": 0, "1h30m": 0, "1 h 30 min": 60, "1.5 hours": 1} {
		if got, bare, err := (sheet.Numbers{}).Span(text, unit); got != 5400 || bare != (text == "5400") {
			t.Errorf("%q is %d s (%v)", text, got, err)
		}
	}
	for _, text := range []string{"30", "1:30", "-60", "soon", "999 h", ""} {
		if got, _, err := (sheet.Numbers{}).Span(text, 0); err == nil {
			t.Errorf("%q is %d s", text, got)
		}
	}
}
