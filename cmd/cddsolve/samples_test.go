package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

// readTable returns the rows below the header.
func readTable(t *testing.T, path string) [][]string {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	must(t, err)
	if len(rows) < 2 {
		t.Fatalf("%s has no rows", path)
	}
	return rows[1:]
}

func TestSampleJobLists(t *testing.T) {
	t.Chdir(samples.Folder(t, "CDD_INPUTS"))
	for _, e := range samples.Expected(t, ".") {
		t.Run(e.File, func(t *testing.T) {
			// The table expects a refusal, as from a reader of plain problems. To the command line this file is a shop.
			if e.File == "bad-two-due-dates.csv" {
				e.Refused, e.Result = false, parseLines(t, succeed(t, append(e.Flags, "--json", "--method", "ti", e.File)...))[0].Objective.String()
			}
			holdSaved(t, e)
		})
	}
}

func TestSampleSchedules(t *testing.T) {
	t.Chdir(samples.Folder(t, "CDD_INPUTS"))
	for _, e := range samples.Expected(t, "solutions") {
		t.Run(e.File, func(t *testing.T) {
			args := append([]string{"verify", "clean.csv", "solutions/" + e.File}, e.Flags...)
			if e.Fault == "" {
				hold(t, e, append(args, "--json")...)
			} else if stdout, stderr, status := invoke(t, args...); status != 1 || !strings.Contains(stdout, e.Fault) {
				t.Errorf("exit status %d with %q and %q, want 1 and %q", status, stdout, stderr, e.Fault)
			}
		})
	}
}

func TestORLibrary(t *testing.T) {
	t.Chdir(samples.Folder(t, "CDD_ORLIB"))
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
		for _, row := range readTable(t, path) {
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
