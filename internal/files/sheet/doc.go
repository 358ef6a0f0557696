// Package sheet reads tables as people and spreadsheets save them, and writes
// tables in which text stays text. It knows CSV in any encoding and with any
// common separator, xlsx workbooks, and the ways to spell times and numbers.
package sheet
