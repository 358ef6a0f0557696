// Package results turns the rows of a campaign into tables and charts, in
// Markdown, CSV, LaTeX and HTML, tests whether entries differ, and finds the runs
// that contradict each other.
// docs/campaigns.md defines each measure.
package results
