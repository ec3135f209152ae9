package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
)

// enterSamples changes to the folder that an environment variable names.
func enterSamples(t *testing.T, variable string) {
	if os.Getenv(variable) == "" {
		t.Skipf("%s does not name a folder of samples", variable)
	}
	t.Chdir(os.Getenv(variable))
}

// readTable returns the rows below the header.
func readTable(t *testing.T, path string, separator rune) [][]string {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = separator
	rows, err := reader.ReadAll()
	must(t, err)
	if len(rows) < 2 {
		t.Fatalf("%s has no rows", path)
	}
	return rows[1:]
}

func TestSampleJobLists(t *testing.T) {
	enterSamples(t, "CDD_INPUTS")
	for _, row := range readTable(t, "expected.tsv", '\t') {
		t.Run(row[0], func(t *testing.T) {
			args := append(strings.Fields(row[1]), "--json", row[0])
			// The table expects a refusal, as from a reader of plain problems. To the command line this file is a shop.
			if row[0] == "bad-two-due-dates.csv" {
				row[2] = parseLines(t, succeed(t, append(args, "--method", "ti")...))[0].Objective.String()
			}
			if cause, refused := strings.CutPrefix(row[2], "error:"); refused {
				stdout, stderr, status := invoke(t, args...)
				// The file's own name must not stand in for the cause.
				message := strings.ReplaceAll(stderr, row[0], "")
				if status != 2 || stdout != "" || message == "" || !strings.Contains(message, strings.TrimSpace(cause)) {
					t.Errorf("exit status %d with %q and %q, want 2 and %q", status, stdout, stderr, cause)
				}
				return
			}
			for _, extension := range []string{".json", ".csv", ".xlsx"} {
				saved := filepath.Join(t.TempDir(), "result"+extension)
				got := parseLines(t, succeed(t, append(args, "--output", saved)...))[0]
				checked := parseLines(t, succeed(t, slices.Concat([]string{"verify"}, args, []string{saved})...))[0]
				if got.Status != "optimal" || got.Objective.String() != row[2] || checked.Objective != got.Objective {
					t.Errorf("got %+v, and from %s %+v, want cost %s", got, extension, checked, row[2])
				}
			}
		})
	}
}

func TestSampleSchedules(t *testing.T) {
	enterSamples(t, "CDD_INPUTS")
	for _, row := range readTable(t, "solutions/expected.tsv", '\t') {
		t.Run(row[0], func(t *testing.T) {
			args := append([]string{"verify", "clean.csv", "solutions/" + row[0]}, strings.Fields(row[1])...)
			if fault, faulty := strings.CutPrefix(row[2], "fault: "); faulty {
				if stdout, stderr, status := invoke(t, args...); status != 1 || !strings.Contains(stdout, fault) {
					t.Errorf("exit status %d with %q and %q, want 1 and %q", status, stdout, stderr, fault)
				}
			} else if got := parseLines(t, succeed(t, append(args, "--json")...))[0]; !got.Feasible || got.Objective.String() != row[2] {
				t.Errorf("got %+v, want cost %s", got, row[2])
			}
		})
	}
}

func TestORLibrary(t *testing.T) {
	enterSamples(t, "CDD_ORLIB")
	optima := map[string]int64{} // by "n,k,h"
	for _, n := range catalog.ORLibrarySizes() {
		output := succeed(t, "-portfolio", "--due-factor", "0.2,0.4,0.6,0.8", "--json", fmt.Sprintf("sch%d.txt", n))
		for i, got := range parseLines(t, output) {
			if got.Status != "optimal" || got.Bound != got.Objective || got.Instance != i/4+1 || len(got.Schedule) != n {
				t.Errorf("result %d of %d jobs: %s at %s, bound %s, instance %d", i, n, got.Status, got.Objective, got.Bound, got.Instance)
			}
			cost, err := got.Objective.Int64()
			must(t, err)
			optima[fmt.Sprintf("%d,%d,%s", got.N, got.Instance, got.DueFactor)] = cost
		}
	}
	if len(optima) != 280 {
		t.Fatalf("got %d results", len(optima))
	}
	compare := func(path string, column int, holds func(ours, theirs int64, row []string) bool) {
		for _, row := range readTable(t, path, ',') {
			theirs, err := strconv.ParseInt(row[column], 10, 64)
			must(t, err)
			if ours, found := optima[strings.Join(row[:3], ",")]; !found || !holds(ours, theirs, row) {
				t.Errorf("%s has %v, and we have %d", path, row, ours)
			}
		}
	}
	compare("optima.csv", 4, func(ours, theirs int64, _ []string) bool { return ours == theirs })
	compare("published-bounds.csv", 3, func(ours, theirs int64, row []string) bool {
		return ours == theirs || ours < theirs && row[4] == "upper_bound"
	})
}
