package fuzz_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// sample is a shop with what another program found: the cost of a plan, and a lower bound.
type sample struct {
	Name        string
	Best, Bound problem.Cost
	shop        *problem.Shop
}

func sampleFile(t *testing.T, name string) []byte {
	t.Helper()
	folder := os.Getenv("CDD_SHOPS")
	if folder == "" {
		t.Skip("set CDD_SHOPS to the folder that holds " + name)
	}
	content, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// samplesIn reads JSON Lines whose shops also have the keys best and bound.
func samplesIn(t *testing.T, name string) (samples []sample) {
	t.Helper()
	content := sampleFile(t, name)
	reading, err := format.ReadShops(bytes.NewReader(content), name, format.ShopOptions{})
	if err != nil {
		t.Fatal(err)
	}
	values := json.NewDecoder(bytes.NewReader(content))
	for i, list := range reading.Lists {
		s := sample{Name: fmt.Sprint("line ", i+1)}
		shop, err := list.WithOwnDueDates()
		if err != nil {
			t.Fatal(err)
		}
		if err := values.Decode(&s); err != nil {
			t.Fatal(err)
		}
		s.shop = &shop.Shop
		samples = append(samples, s)
	}
	return samples
}

// mustProveEach solves within a work limit, so that a slow method fails alike on every machine.
func mustProveEach(t *testing.T, samples []sample, atLeast int, method plugin.Method) {
	t.Helper()
	if len(samples) < atLeast {
		t.Fatalf("%d shops, want at least %d", len(samples), atLeast)
	}
	for _, s := range samples {
		result, err := solver.SolveShop(t.Context(), s.shop, solver.Options{Method: method, WorkLimit: 2e10})
		if err != nil {
			t.Fatalf("%s: %v", s.Name, err)
		}
		cost, err := verify.Plan(s.shop, result.Plan())
		if err != nil || result.Status != solver.Optimal || cost != result.Bound || cost < s.Bound || cost > s.Best {
			t.Errorf("%s: got %s in %d..%d (%v), want an optimum in %d..%d", s.Name, result.Status, result.Bound, cost, err, s.Bound, s.Best)
		}
	}
}

func TestSmallSamplesEqualBruteForce(t *testing.T) {
	samples := samplesIn(t, "small.jsonl")
	t.Run("portfolio", func(t *testing.T) { mustProveEach(t, samples, 200, nil) })
	t.Run("ti", func(t *testing.T) { mustProveEach(t, samples, 200, ti) })
}

func TestCoreSamplesAreProved(t *testing.T) {
	mustProveEach(t, samplesIn(t, "core.jsonl"), 20, nil)
}

// The lists of 100 and 200 jobs take most of the time. CDD_FUZZ_SCALE=4 brings them in.
func TestORLibrarySamplesAreProvedWithWindowsAndMachines(t *testing.T) {
	rows, err := csv.NewReader(bytes.NewReader(sampleFile(t, "orlib.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var samples []sample
	for _, row := range rows[1:] {
		cell := map[string]int{}
		for i, heading := range rows[0] {
			if cell[heading], err = strconv.Atoi(row[i]); err != nil && heading != "h1" && heading != "h2" {
				t.Fatal(err)
			}
		}
		if cell["n"] > proptest.Scaled(t, 50) {
			continue
		}
		samples = append(samples, sample{fmt.Sprint(row), problem.Cost(cell["best"]), problem.Cost(cell["bound"]), &problem.Shop{
			Jobs: generate.ORLibrary(cell["n"], cell["k"]), Machines: cell["machines"],
			Due: problem.Window{From: problem.Time(cell["d1"]), To: problem.Time(cell["d2"])},
		}})
	}
	mustProveEach(t, samples, 55, nil)
}
