package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/railmilp/railmilp/problem"
)

func readWorkbook(name string, data []byte) (tables []*Table, hidden []string, err error) {
	defer func() { // excelize trusts the indices that a file holds
		if fault := recover(); fault != nil {
			tables, err = nil, fmt.Errorf("%s: the workbook is damaged: %v", name, fault)
		}
	}()
	if err := checkUnpackedSize(data); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes})
	if err != nil || len(book.GetSheetList()) == 0 {
		return nil, nil, fmt.Errorf("%s is a zip file but no xlsx workbook; save it as .xlsx or CSV", name)
	}
	defer book.Close()
	dropFractionFormats(book)
	for _, sheet := range book.GetSheetList() {
		t := &Table{Name: fmt.Sprintf("%s, sheet %q", name, sheet)}
		if visible, err := book.GetSheetVisible(sheet); err == nil && !visible {
			hidden = append(hidden, t.Name)
			continue
		}
		if err := t.readSheet(book, sheet); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", t.Name, err)
		}
		tables = append(tables, t)
	}
	return tables, hidden, nil
}

// dropFractionFormats shows as plain numbers the cells that would show as "1 1/2".
// Only their values count here, and excelize never finishes the fraction of a NaN.
func dropFractionFormats(book *excelize.File) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return
	}
	fractions := map[int]bool{12: true, 13: true} // the built-in ones
	if custom := book.Styles.NumFmts; custom != nil {
		for _, format := range custom.NumFmt {
			fractions[format.NumFmtID] = strings.Contains(format.FormatCode, "?") // a digit of a fraction
		}
	}
	for i, style := range book.Styles.CellXfs.Xf {
		if style.NumFmtID != nil && fractions[*style.NumFmtID] {
			book.Styles.CellXfs.Xf[i].NumFmtID = nil
		}
	}
}

func checkUnpackedSize(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	var size uint64
	for _, file := range archive.File {
		if size += min(file.UncompressedSize64, MaxBytes+1); size > MaxBytes {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", MaxBytes>>20)
		}
	}
	return nil
}

// readSheet reads each cell twice: its value is exact, and the way it is shown
// tells a time from a number.
func (t *Table) readSheet(book *excelize.File, sheet string) error {
	values, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer values.Close()
	looks, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer looks.Close()
	for line, total := 1, 0; values.Next() && looks.Next(); line++ {
		cells, err := values.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		shown, err := looks.Columns()
		if err != nil {
			return err
		}
		if total += 1 + len(cells); total > MaxCells {
			return errTooManyCells
		}
		for i := range min(len(cells), len(shown)) {
			cells[i] = cellText(cells[i], shown[i])
		}
		t.add(line, cells)
	}
	return values.Error()
}

func cellText(value, shown string) string {
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || value == shown || !(math.Abs(number) <= 1e9) {
		return value
	}
	plain, err := strconv.ParseFloat(shown, 64)
	switch {
	case err == nil && math.Abs(plain-number) < 1e-9:
		return shown // with its zeros, as in 08.50 or train 007
	case !looksLikeTime(shown, number):
		return value
	case number < 1000:
		return problem.Instant(math.Round(number * day)).String()
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	return time.Unix(epoch.Unix()+int64(math.Round(number*day)), 0).UTC().Format(time.DateTime)
}

// looksLikeTime reports whether a number of days is shown as a time of day.
func looksLikeTime(shown string, days float64) bool {
	if strings.Contains(shown, ":") {
		return true
	}
	seconds, ok := clockTime(shown)
	return ok && math.Abs(math.Mod(days*day-float64(seconds)+30, day)-30) < 60
}
