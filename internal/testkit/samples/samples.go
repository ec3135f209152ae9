// Package samples reads the folders of sample files that tests find through environment variables.
package samples

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Folder returns the folder that an environment variable names, and skips the test if there is none.
func Folder(t testing.TB, variable string) string {
	t.Helper()
	if os.Getenv(variable) == "" {
		t.Skipf("%s does not name a folder of samples", variable)
	}
	folder, err := filepath.Abs(os.Getenv(variable))
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

// Expectation is one line of an expected.tsv: a file, its flags, and each outcome that is right.
type Expectation struct {
	File    string
	Flags   []string
	Result  string // a cost or "infeasible"; empty if the file must be refused, or has a fault
	Refused bool   // whether the file may be refused
	Cause   string // what the message of a refusal must hold
	Fault   string // what the report on a faulty schedule must hold
	Absent  string // what the output must not hold
}

var word = regexp.MustCompile(`"[^"]*"|\S+`)

// Words splits a command line at the spaces outside double quotes.
func Words(line string) (words []string) {
	for _, quoted := range word.FindAllString(line, -1) {
		words = append(words, strings.Trim(quoted, `"`))
	}
	return slices.Clip(words)
}

// Expected reads the expected.tsv of a folder.
func Expected(t testing.TB, folder string) (all []Expectation) {
	t.Helper()
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(strings.TrimSpace(row)+"\t", "\t")
		if len(cells) < 4 {
			t.Fatalf("%s: %q gives no outcome", folder, row)
		}
		e := Expectation{File: cells[0], Flags: Words(cells[1]), Absent: cells[3]}
		for outcome := range strings.SplitSeq(cells[2], " | ") {
			switch kind, text, _ := strings.Cut(outcome, ":"); kind {
			case "error":
				e.Refused, e.Cause = true, strings.TrimSpace(text)
			case "fault":
				e.Fault = strings.TrimSpace(text)
			default:
				e.Result = outcome
			}
		}
		all = append(all, e)
	}
	if len(all) == 0 {
		t.Fatalf("the expected.tsv of %s has no rows", folder)
	}
	return all
}
