package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// TestDocs runs the fenced blocks that are marked "tested" in the README and the
// manual. A page's blocks run in order, in one folder that starts with copies of
// examples and benchmarks/campaigns.
//
//	sh tested             a bash script, each of whose commands must succeed
//	console tested        commands after "$ ", each followed by lines that its
//	                      output must have in that order; "..." matches anything
//	LANG tested file=NAME the content of a file
//
// With needs=NAME,NAME the page is skipped unless those backends or programs are
// installed.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob(testenv.Root("docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	readme, _ := filepath.Glob(testenv.Root("README.md"))
	tested := 0
	for _, page := range append(readme, pages...) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		if blocks := testedBlock.FindAllStringSubmatch(string(text), -1); blocks != nil {
			tested++
			t.Run(strings.TrimSuffix(filepath.Base(page), ".md"), func(t *testing.T) { runPage(t, blocks) })
		}
	}
	if tested == 0 {
		t.Error("no page has a tested block")
	}
}

// testedBlock matches a block's language, its options and its content.
var testedBlock = regexp.MustCompile("(?ms)^```(\\w+) tested([^\n]*)\n(.*?)^```")

func runPage(t *testing.T, blocks [][]string) {
	t.Helper()
	dir := t.TempDir()
	for _, folder := range []string{"examples", "benchmarks/campaigns"} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS(testenv.Root(folder))); err != nil {
			t.Fatal(err)
		}
	}
	for _, block := range blocks {
		switch language, file, content := block[1], readOptions(t, block[2]), block[3]; {
		case file != "":
			if err := os.WriteFile(filepath.Join(dir, file), []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
		case language == "sh":
			runBash(t, dir, content)
		case language == "console":
			runSession(t, dir, content)
		default:
			t.Fatalf("a tested %s block needs file=NAME", language)
		}
	}
}

// readOptions returns a block's file, if it has one.
func readOptions(t *testing.T, options string) (file string) {
	t.Helper()
	for option := range strings.FieldsSeq(options) {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "file":
			file = value
		case "needs":
			for name := range strings.SplitSeq(value, ",") {
				if slices.Contains(catalog.Names(), name) {
					backendtest.Need(t, name)
				} else {
					testenv.Program(t, name)
				}
			}
		default:
			t.Fatalf("unknown option %q of a tested block", option)
		}
	}
	return file
}

func runBash(t *testing.T, dir, script string) string {
	t.Helper()
	options := "-e"
	if strings.Contains(script, "$?") {
		options = "+e" // The script shows a status itself.
	}
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "bash"), options, "-c", script)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s\n%v:\n%s", script, err, out)
	}
	return string(out)
}

func runSession(t *testing.T, dir, session string) {
	t.Helper()
	for _, exchange := range strings.Split("\n"+strings.ReplaceAll(session, "\\\n", ""), "\n$ ")[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		got := runBash(t, dir, command)
		if line := firstLacking(got, want); line != "" {
			t.Fatalf("$ %s\nlacks the line %q:\n%s", command, line, got)
		}
	}
}

// firstLacking returns the first wanted line that an output does not have in its turn.
func firstLacking(output, want string) string {
	squeeze := func(line string) string { return strings.Join(strings.Fields(line), " ") }
	lines := strings.Split(output, "\n")
	for line := range strings.Lines(want) {
		if line = squeeze(line); line == "" || line == "..." {
			continue
		}
		pattern := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*") + "$")
		at := slices.IndexFunc(lines, func(got string) bool { return pattern.MatchString(squeeze(got)) })
		if at < 0 {
			return line
		}
		lines = lines[at+1:]
	}
	return ""
}

func TestFirstLacking(t *testing.T) {
	const output = "optimal:  60 (0.01 s)\nnoise\ndone\n"
	for want, lacking := range map[string]string{
		"optimal: 60 (... s)\n...\ndone\n": "",
		"optimal: 6 (... s)\n":             "optimal: 6 (... s)",
		"done\nnoise\n":                    "noise",
		"don\n":                            "don",
	} {
		if got := firstLacking(output, want); got != lacking {
			t.Errorf("for %q got %q, want %q", want, got, lacking)
		}
	}
}
