package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

var (
	fencedBlock  = regexp.MustCompile("(?ms)^```.*?^```")
	codeSpan     = regexp.MustCompile("`[^`\n]*`")
	linkTarget   = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	headingLine  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchors = regexp.MustCompile(`[^\p{L}\p{N} _-]`)
)

// TestLinks checks that each link within the project leads to a file and a heading,
// and that the README lists every page.
func TestLinks(t *testing.T) {
	pages, err := filepath.Glob(testenv.Root("docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	readme := testenv.Root("README.md")
	listed := checkLinks(t, readme)
	for _, page := range pages {
		checkLinks(t, page)
		if !slices.Contains(listed, page) {
			t.Errorf("the README does not link to %s", page)
		}
	}
}

// checkLinks returns the files that a page links to.
func checkLinks(t *testing.T, page string) (files []string) {
	t.Helper()
	for _, link := range linkTarget.FindAllStringSubmatch(codeSpan.ReplaceAllString(proseOf(t, page), ""), -1) {
		if strings.Contains(link[1], ":") {
			continue // It leaves the project.
		}
		name, anchor, _ := strings.Cut(link[1], "#")
		file := page
		if name != "" {
			file = filepath.Join(filepath.Dir(page), name)
		}
		if _, err := os.Stat(file); err != nil {
			t.Errorf("%s links to %s: %v", page, link[1], err)
		} else if anchor != "" && !slices.Contains(anchorsOf(t, file), anchor) {
			t.Errorf("%s links to %s, which is no heading", page, link[1])
		}
		files = append(files, file)
	}
	return files
}

// anchorsOf spells a page's headings as GitHub does in addresses.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	t.Helper()
	for _, heading := range headingLine.FindAllStringSubmatch(proseOf(t, page), -1) {
		words := notInAnchors.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

// proseOf returns a page without its fenced blocks.
func proseOf(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	return fencedBlock.ReplaceAllString(string(text), "")
}
