// Package report draws problems and timetables, and writes the pages that show a
// model's [Relaxation] and compare a [Ladder] of models.
//
// [Plot] makes a [Diagram]: time against distance, or the occupation of
// platforms or resources. It is written as SVG, PNG, PDF, or an HTML page with
// zoom, hover and a table of changes.
package report
