// Package arith is integer arithmetic on grids and clocks, where Go's rounding
// towards zero is wrong for negative numbers.
package arith

type integer interface{ ~int | ~int64 }

// Mod returns the remainder of a by a positive m, from 0 to m − 1.
func Mod[T integer](a, m T) T {
	if a %= m; a < 0 {
		a += m
	}
	return a
}

// FloorDiv returns a divided by a positive m, rounded down.
func FloorDiv[T integer](a, m T) T {
	if a%m < 0 {
		return a/m - 1
	}
	return a / m
}

// CeilDiv returns a divided by a positive m, rounded up.
func CeilDiv[T integer](a, m T) T { return -FloorDiv(-a, m) }

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD[T integer](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
