//go:build unix

package campaign

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

func TestARivalsImprovementsAreTimedByOurClock(t *testing.T) {
	testenv.Full(t)
	script := `printf 'seconds,objective\n' >"$1"; sleep 0.2; echo 0.001,9 >>"$1"; echo 0.001,2 >>"$1"; sleep 0.2; echo 0.001,6 >>"$1"; answer 6 6;` +
		` echo '{"first_solution_seconds": 0.001}'`
	row := execute(t, load(t, folderWith(t, nil), someProblems+rival("r", script), LoadOptions{}), t.TempDir(), Options{}).Rows[0]
	if len(row.Trace) != 2 || row.Trace[0].Objective != 9 || row.Trace[0].Seconds < 0.2 || row.Trace[1].Seconds < 0.4 || row.Stats["first_solution_seconds"] < 0.2 {
		t.Errorf("it slept 0.2 s before each of 9 and 6, but has the trace %v and the stats %v", row.Trace, row.Stats)
	}
}

func TestASolutionCountsFromWhenItIsWritten(t *testing.T) {
	row := Row{Seconds: 9, Objective: new(5.0)}
	row.recordTrace(history{points: []Point{{1, 8}, {2, 9}, {4, 6}}, written: 3})
	equal(t, row.Trace, []Point{{1, 8}, {3, 5}})
}

func TestRowsOfAnotherVersionAreNamed(t *testing.T) {
	testenv.Full(t)
	dir, out := folderWith(t, nil), t.TempDir()
	write := func(name, text string) { must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)) }
	write("mine.sh", "echo >>tally; exit 4")
	write("version", "1.0")
	plan := load(t, dir, someProblems+"[[entries]]\nname = 'mine'\ncommand = ['sh', 'mine.sh', 'tally']\nversion_command = ['cat', 'version']\nseeds = [1, 2]\n", LoadOptions{})
	run := func(redo Redo) (warnings []string) {
		execute(t, plan, out, Options{Redo: redo, Warn: func(text string) { warnings = append(warnings, text) }})
		return warnings
	}
	const start, end = "2 of the stored runs of mine come from another version of it: ", "; --redo outdated runs them again"
	equal(t, append(run(RedoNone), run(RedoOutdated)...), nil)
	write("mine.sh", "echo >>tally; exit  4")
	equal(t, run(RedoNone), []string{start + "its program or script has changed" + end})
	write("version", "1.1")
	equal(t, run(RedoNone), []string{start + `its version was "1.0" and is now "1.1"` + end})
	equal(t, tally(t, dir), 2)
	equal(t, append(run(RedoOutdated), run(RedoNone)...), nil)
	equal(t, tally(t, dir), 4)
}

func TestClustersComeFromSbatchsArgumentsOrEnvironment(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "home")
	for _, args := range [][]string{{"--clusters=a,b"}, {"--clusters", "a,b"}, {"-M", "a,b"}, {"-Ma,b"}, {"-Mc", "--cluster=a,b", "--cluster-constraint=x"}} {
		equal(t, clustersOf(args), []string{"a", "b"})
	}
	equal(t, clustersOf([]string{"--mem=1G"}), []string{"home"})
}
