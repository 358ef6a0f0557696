// Package mip solves any formulation on a backend: with cuts separated at the root,
// and in rounds where the model leaves rules out.
package mip
