// Command railmilp formulates, exports and solves railway scheduling problems.
package main

import (
	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/cmd/cli"
)

func main() { cli.Main(railmilp.Builtin()) }
