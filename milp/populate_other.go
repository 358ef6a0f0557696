//go:build !linux

package milp

func populate([]byte) {}
