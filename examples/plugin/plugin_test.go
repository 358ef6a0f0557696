package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/railmilp/railmilp/plugintest"
)

func TestQueue(t *testing.T) { plugintest.Cuts(t, queue()) }

func TestInTurn(t *testing.T) { plugintest.Method(t, inTurn()) }

func TestTheCommandKnowsBoth(t *testing.T) {
	binary, results := filepath.Join(t.TempDir(), "plugin"), t.TempDir()
	for _, step := range []struct {
		command []string
		prints  string
	}{
		{[]string{"go", "build", "-o", binary}, ""},
		{[]string{binary, "solve", "--help"}, `in-turn`},
		{[]string{binary, "list", "cuts", "queue"}, `one after the other`},
		{[]string{binary, "compare", "../single-track.json", "--json", "-q"}, `"name":"queue",[^}]*"objective":3330`},
		{[]string{binary, "bench", "run", "campaign.toml", "-o", results, "--quiet"}, ""},
		{[]string{binary, "bench", "report", results, "--strict", "--format", "csv"}, `in-turn,\d+,feasible,true`},
	} {
		out, err := exec.CommandContext(t.Context(), step.command[0], step.command[1:]...).CombinedOutput()
		if err != nil || !regexp.MustCompile(step.prints).Match(out) {
			t.Fatalf("%v: %v\n%s", step.command, err, out)
		}
	}
}
