// Package decompose says what a [Method] and a [Model] are, and holds the [Board] on
// which methods post what they find. Our own are in the packages below it.
package decompose
