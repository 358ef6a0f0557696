// Package plan keeps a timetable of a dispatch problem in a form that is quick
// to change: a route for each train and an order of trains on each resource.
// Times follow from those, each event as early as they allow.
//
// There are two changes. [Plan.Cut] takes a stretch out of a train's route, and
// whatever waited for it moves up. [Plan.Insert] fills the stretch again by a
// shortest path through the gaps between the other trains, which it may push
// back at a price. Both touch only the events whose times change, allocate
// nothing once their buffers have grown, and can be undone.
package plan
