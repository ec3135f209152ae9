package main

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
)

const root = "../.."

func testNames(t *testing.T, folder string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(root, folder, "*_test.go"))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(`(?m)^func ((?:Test|Fuzz)\w+)`).FindAllSubmatch(text, -1) {
			names = append(names, string(match[1]))
		}
	}
	return names
}

// When this fails, the code has moved on. Restate the fault in the new code's words, and run the script on it.
func TestEveryFaultStillApplies(t *testing.T) {
	names := map[string][]string{}
	for _, f := range faults() {
		text, err := f.plant(root)
		if err == nil {
			_, err = parser.ParseFile(token.NewFileSet(), f.file, text, parser.SkipObjectResolution)
		}
		if err != nil {
			t.Error(err)
		}
		folder := f.catchers.folder
		if names[folder] == nil {
			names[folder] = testNames(t, folder)
		}
		if !slices.ContainsFunc(names[folder], regexp.MustCompile(f.catchers.pattern).MatchString) {
			t.Errorf("%s: no test in %s matches %s", f.name, folder, f.catchers.pattern)
		}
	}
}
