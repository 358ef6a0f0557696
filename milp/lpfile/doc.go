// Package lpfile reads the rows, columns and objective that a user adds to a
// model. It knows syntax only: what a name stands for is the caller's matter.
//
// The syntax is CPLEX's LP format, loosened to what people type:
//
//	\ A row needs no heading and no name.
//	time(IC 502, Cedar) - time(IC 501, Cedar) >= 600
//	near: 0 <= x - y <= 10*60
//	late >= 2 (x - y) + 5
//	Minimize obj + 3 late
//	Bounds
//	  late <= 900
//	General
//	  late
//
// A row ends at ";" or at the end of its line, unless a sign joins the next line
// to it. As in every LP format, "<" means "<=". Comments start with "\", "#" or
// "//", or stand between "/*" and "*/". lp_solve's "min:", "max:", "int x;",
// "bin x;" and "free x;" are understood too.
package lpfile
