package main

import (
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

var resultExtensionList = []string{".json", ".csv", ".xlsx"}

// hold runs the program and checks its outcome. It reports whether that is a cost.
func hold(t *testing.T, e samples.Expectation, args ...string) bool {
	t.Helper()
	stdout, stderr, status := invoke(t, args...)
	// The file's own name must not stand in for the cause.
	if e.Refused && status == 2 && stdout == "" && stderr != "" && strings.Contains(strings.ReplaceAll(stderr, e.File, ""), e.Cause) &&
		(e.Absent == "" || !strings.Contains(stderr, e.Absent)) {
		return false
	}
	if e.Absent != "" && strings.Contains(stdout+stderr, e.Absent) {
		t.Errorf("%q: the output holds %s", args, e.Absent)
	}
	if e.Result == "infeasible" && status == 4 && parseLines(t, stdout)[0].Status == e.Result {
		return false
	}
	if status != 0 || e.Result == "" {
		t.Fatalf("%q: exit status %d with %q and %q, want %+v", args, status, stdout, stderr, e)
	}
	if got := parseLines(t, stdout); len(got) != 1 || got[0].Status != "optimal" && !got[0].Feasible || !sameNumber(got[0].Objective, e.Result) {
		t.Fatalf("%q: got %+v, want cost %s", args, got, e.Result)
	}
	return true
}

func sameNumber(a json.Number, b string) bool {
	first, isFirst := new(big.Rat).SetString(a.String())
	second, isSecond := new(big.Rat).SetString(b)
	return isFirst && isSecond && first.Cmp(second) == 0
}

// holdSaved also checks that verify finds the same cost in each kind of saved result.
func holdSaved(t *testing.T, e samples.Expectation) bool {
	t.Helper()
	for _, extension := range resultExtensionList {
		saved := filepath.Join(t.TempDir(), "result"+extension)
		if !hold(t, e, append(e.Flags, "--json", "--output", saved, e.File)...) {
			return false
		}
		e.Refused = false
		hold(t, e, slices.Concat([]string{"verify", "--json"}, e.Flags, []string{e.File, saved})...)
	}
	return true
}

func TestSampleSheets(t *testing.T) {
	t.Chdir(samples.Folder(t, "CDD_SHEETS"))
	for _, e := range samples.Expected(t, ".") {
		t.Run(e.File, func(t *testing.T) {
			if holdSaved(t, e) {
				succeed(t, append(e.Flags, "--gantt", filepath.Join(t.TempDir(), "plan.html"), e.File)...)
			}
		})
	}
}

func TestSampleFactories(t *testing.T) {
	for _, variable := range []string{"CDD_TABLES", "CDD_LINKED", "CDD_MISREADS"} {
		t.Run(variable, func(t *testing.T) {
			t.Chdir(samples.Folder(t, variable))
			for _, e := range samples.Expected(t, ".") {
				t.Run(e.File, func(t *testing.T) { holdSaved(t, e) })
			}
		})
	}
}

func TestSampleSchedulesOfSheets(t *testing.T) {
	t.Chdir(samples.Folder(t, "CDD_SHEETS"))
	t.Chdir("schedules")
	for _, e := range samples.Expected(t, ".") {
		t.Run(e.File, func(t *testing.T) {
			hold(t, e, slices.Concat([]string{"verify", "--json"}, e.Flags, []string{e.File})...)
		})
	}
}

// writeShops copies a file of shops without their answers, and returns those.
func writeShops(t *testing.T, from, to string) (optima []string) {
	t.Helper()
	content, err := os.ReadFile(from)
	must(t, err)
	var shops []byte
	for text := range strings.Lines(string(content)) {
		var shop map[string]json.RawMessage
		must(t, json.Unmarshal([]byte(text), &shop))
		optima = append(optima, string(shop["best"]))
		delete(shop, "best")
		delete(shop, "bound")
		stripped, err := json.Marshal(shop)
		must(t, err)
		shops = fmt.Appendf(shops, "%s\n", stripped)
	}
	must(t, os.WriteFile(to, shops, 0o600))
	return optima
}

func wantCosts(t *testing.T, output string, optima []string, holds func(line) bool) {
	t.Helper()
	results := parseLines(t, output)
	if len(results) != len(optima) || len(optima) == 0 {
		t.Fatalf("%d results for %d shops", len(results), len(optima))
	}
	for i, got := range results {
		if !holds(got) || got.Instance != i+1 || !sameNumber(got.Objective, optima[i]) {
			t.Errorf("shop %d: got %+v, want cost %s", i+1, got, optima[i])
		}
	}
}

func TestSmallShops(t *testing.T) {
	t.Chdir(samples.Folder(t, "CDD_SHOPS"))
	folder := t.TempDir()
	shops := filepath.Join(folder, "shops.jsonl")
	optima := writeShops(t, "small.jsonl", shops)
	proved := func(got line) bool { return got.Status == "optimal" }
	for _, extension := range resultExtensionList {
		t.Run(extension, func(t *testing.T) {
			saved := filepath.Join(folder, "results"+extension)
			wantCosts(t, succeed(t, "--json", "--output", saved, shops), optima, proved)
			wantCosts(t, succeed(t, "verify", "--json", shops, saved), optima, func(got line) bool { return got.Feasible })
		})
	}
	t.Run("ti", func(t *testing.T) { wantCosts(t, succeed(t, "--method", "ti", "--json", shops), optima, proved) })
	t.Run("certified", func(t *testing.T) {
		saved, proofs := filepath.Join(folder, "certified.json"), filepath.Join(folder, "proofs")
		succeed(t, "--certificate", proofs, "--output", saved, shops)
		wantCosts(t, succeed(t, "verify", "--json", "--certificate", proofs, shops, saved), optima, func(got line) bool { return got.Optimal })
	})
}
