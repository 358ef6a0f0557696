package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheManualQuotesThisModuleAsItIs(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	code := read("main.go") + read("queue.go") + read("inturn.go") + read("plugin_test.go")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("../../docs/extending.md"), -1)
	for _, block := range blocks {
		if !strings.Contains(code, block[1]) {
			t.Errorf("this is not in the module:\n%s", block[1])
		}
	}
	if len(blocks) == 0 {
		t.Error("the manual quotes nothing")
	}
}
