package cli

import (
	"fmt"
	"io"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

func TestTheReleasedFlagsAreKept(t *testing.T) {
	parser, err := newParser(&environment{toolkit: railmilp.Builtin(), stdout: io.Discard, stderr: io.Discard}, "")
	if err != nil {
		t.Fatal(err)
	}
	var offered []string
	var list func(path string, node *kong.Node)
	list = func(path string, node *kong.Node) {
		offered = append(offered, path)
		for _, flag := range node.Flags {
			offered = append(offered, path+" --"+flag.Name)
			if flag.Short != 0 {
				offered = append(offered, fmt.Sprintf("%s -%c", path, flag.Short))
			}
		}
		for _, child := range node.Children {
			list(path+" "+child.Name, child)
		}
	}
	list("railmilp", parser.Model.Node)
	testenv.Released(t, "flags.txt", offered)
}
