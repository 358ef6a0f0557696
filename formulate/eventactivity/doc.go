// Package eventactivity holds the models of a periodic event-activity network.
//
// Each activity has a slack y, its duration beyond its lower bound. The modulo
// model of Serafini and Ukovich (1989) ties the slacks to times of events, with an
// integer for each activity. The cycle model of Nachtigall (1998) needs no times:
// it asks that each cycle of a basis takes whole periods. Passengers either keep
// fixed paths, or are each a unit of flow that pays for the slack on its way.
package eventactivity
