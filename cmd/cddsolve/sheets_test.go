package main

import (
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var resultExtensionList = []string{".json", ".csv", ".xlsx"}

// expectation is one line of an expected.tsv: a file, its flags, and each outcome that is right.
type expectation struct {
	file    string
	flags   []string
	cost    string // "" if it must be refused
	refusal string // "" if it must be read
}

func readExpectations(t *testing.T, path string) (all []expectation) {
	t.Helper()
	table, err := os.ReadFile(path)
	must(t, err)
	words := regexp.MustCompile(`"[^"]*"|\S+`)
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(strings.TrimSpace(row), "\t")
		e := expectation{file: cells[0]}
		for _, word := range words.FindAllString(cells[1], -1) {
			e.flags = append(e.flags, strings.Trim(word, `"`))
		}
		for outcome := range strings.SplitSeq(cells[2], " | ") {
			if cause, refused := strings.CutPrefix(outcome, "error: "); refused {
				e.refusal = cause
			} else {
				e.cost = outcome
			}
		}
		all = append(all, e)
	}
	if len(all) == 0 {
		t.Fatalf("%s has no rows", path)
	}
	return all
}

// hold runs the program and checks its outcome. It reports whether that is a cost.
func (e expectation) hold(t *testing.T, args ...string) bool {
	t.Helper()
	stdout, stderr, status := invoke(t, args...)
	// The file's own name must not stand in for the cause.
	if e.refusal != "" && status == 2 && stdout == "" && strings.Contains(strings.ReplaceAll(stderr, e.file, ""), e.refusal) {
		return false
	}
	if status != 0 || e.cost == "" {
		t.Fatalf("%q: exit status %d with %q and %q, want %+v", args, status, stdout, stderr, e)
	}
	if got := parseLines(t, stdout); len(got) != 1 || got[0].Status != "optimal" && !got[0].Feasible || !sameNumber(got[0].Objective, e.cost) {
		t.Fatalf("%q: got %+v, want cost %s", args, got, e.cost)
	}
	return true
}

func sameNumber(a json.Number, b string) bool {
	first, isFirst := new(big.Rat).SetString(a.String())
	second, isSecond := new(big.Rat).SetString(b)
	return isFirst && isSecond && first.Cmp(second) == 0
}

func TestSampleSheets(t *testing.T) {
	enterSamples(t, "CDD_SHEETS")
	for _, e := range readExpectations(t, "expected.tsv") {
		t.Run(e.file, func(t *testing.T) {
			for _, extension := range resultExtensionList {
				saved := filepath.Join(t.TempDir(), "result"+extension)
				if !e.hold(t, slices.Concat(e.flags, []string{"--json", "--output", saved, e.file})...) {
					return
				}
				e.refusal = ""
				e.hold(t, slices.Concat([]string{"verify", "--json"}, e.flags, []string{e.file, saved})...)
			}
			succeed(t, append(e.flags, "--gantt", filepath.Join(t.TempDir(), "plan.html"), e.file)...)
		})
	}
}

func TestSampleSchedulesOfSheets(t *testing.T) {
	enterSamples(t, "CDD_SHEETS")
	t.Chdir("schedules")
	for _, e := range readExpectations(t, "expected.tsv") {
		t.Run(e.file, func(t *testing.T) {
			e.hold(t, slices.Concat([]string{"verify", "--json"}, e.flags, []string{e.file})...)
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
	enterSamples(t, "CDD_SHOPS")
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
