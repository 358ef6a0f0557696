// Package floors finds the rows of the cut family "groups".
//
// Trains cost no less among others than with the track to themselves. So the optimum
// of a few trains alone, under any weights on their costs, is a floor under their
// weighted costs in every timetable. A small LP over the trains' costs says which
// floors are wanted next: it combines overlapping groups as the model's LP will.
//
// With a cutoff, that LP also limits what each train can cost. The limits narrow the
// windows, narrower windows raise the floors, and so on in turn.
package floors
