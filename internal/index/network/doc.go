// Package network is a periodic problem in the form that formulations and
// solvers work on.
//
// Running times are fixed, so a timetable is one departure for each leg: a slot
// on the grid of the period, and a lane. A [Network] states the rules as windows
// on pairs of slots, and a [Router] keeps passengers' journeys up to date as
// slots change. The problem's own Check uses none of this.
package network
