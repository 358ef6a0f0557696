// Package importers makes problems from the files that planners have: GTFS feeds
// ([GTFS]), spreadsheets ([Tables]) and Netzgrafik-Editor files ([Netzgrafik]).
// Package sbb below it reads the problems of SBB's challenge.
//
// Such files say less than a problem needs. [Options] supplies the rest, and
// every [Result] lists what was assumed, how the problem differs from its source,
// and what was left out. Tables may also hold rules: see [WriteTemplate].
package importers
