// Package report draws problems and timetables, and writes the page that
// compares a ladder of models.
//
// [Plot] makes a [Diagram]: time against distance, or the occupation of
// platforms or resources. It is written as SVG, PNG, PDF, or an HTML page with
// zoom, hover and a table of changes.
package report
