// Package validinequalities has the optional rows of every model, one file a family.
// None changes the optimum, and each can be added whole or separated at the root.
//
// In the event-based model, validity is argued for the plain assignment of a
// timetable, in which γ or λ is set just when two stays share a resource in that
// order. All families hold there at once, so they can be combined freely.
package validinequalities
