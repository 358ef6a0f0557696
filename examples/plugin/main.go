// Command plugin is railmilp with one more cut family and one more method.
package main

import (
	"errors"
	"log"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/cmd/cli"
)

func main() {
	toolkit := railmilp.Builtin()
	if err := errors.Join(toolkit.AddCuts(queue()), toolkit.AddMethod(inTurn())); err != nil {
		log.Fatal(err)
	}
	cli.Main(toolkit)
}
