package formulations_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/internal/testkit/samples"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

func TestTIProvesTheSmallFactories(t *testing.T) {
	all := samples.Factories(t, "small")
	onEachEngine(t, len(all), func(t *testing.T, engine formulations.Engine, cases int) {
		options := solver.Options{Method: formulations.Method{Model: formulations.TI, Engine: engine}, Threads: 1, ColdStart: true, WorkLimit: 2e10}
		for _, sample := range all[:cases] {
			r, err := solver.SolveFactory(t.Context(), sample.Factory, solver.FactoryOptions{Options: options})
			if proved := r.Status == solver.Optimal && r.Objective == sample.Best; err != nil || proved != sample.Feasible || !proved && r.Status != solver.Infeasible {
				t.Errorf("%s: %s at %d, %v; want %d, feasible %t", sample.Name, r.Status, r.Objective, err, sample.Best, sample.Feasible)
			}
		}
	})
}

func TestGLPKSolvesTheExportedFactories(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip("glpsol is not on PATH")
	}
	verdict := regexp.MustCompile(`Status: +(.*)\s+Objective: +cost = (\S+)`)
	for seed := range uint64(120) {
		factory, format, reader := testinstance.DrawFactory(seed, 4), formulations.LP, "--lp"
		if seed%2 == 1 {
			format, reader = formulations.MPS, "--freemps"
		}
		var text bytes.Buffer
		file := filepath.Join(t.TempDir(), fmt.Sprintf("seed-%d.%s", seed, format))
		optimum, feasible, err := verify.BruteForceFactory(factory)
		if err := errors.Join(err, formulations.ExportFactory(&text, factory, formulations.TI, format), os.WriteFile(file, text.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		log, err := exec.CommandContext(t.Context(), "glpsol", reader, file, "--output", file+".txt", "--write", file+".sol").CombinedOutput()
		report, _ := os.ReadFile(file + ".txt")
		match := verdict.FindStringSubmatch(string(report))
		switch {
		case err != nil || match == nil || strings.HasSuffix(match[1], "OPTIMAL") != feasible:
			t.Fatalf("seed %d, feasible %t: %v\n%s", seed, feasible, err, log)
		case feasible:
			checkOptimum(t, file, match[2], optimum)
			checkSolutions(t, factory, optimum, file+".txt", file+".sol")
		case !regexp.MustCompile(`NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION`).Match(log):
			t.Errorf("seed %d has no plan:\n%s", seed, log)
		}
	}
}

func TestFitsFactory(t *testing.T) {
	drawn := func(family generate.Family, n int) *problem.Factory {
		factory, err := family.Factory(n, 1)
		if err != nil {
			t.Fatal(err)
		}
		return factory
	}
	dear := drawn("kitchen", 3)
	dear.SetPrevious(0, problem.Placement{})
	dear.SetMoveCosts(1<<42, 0)
	for want, err := range map[string]error{
		"families over a horizon": ti.FitsFactory(drawn("line", 100), plugin.Limits{Memory: 1 << 40}),
		"which takes any factory": ti.FitsFactory(drawn("jobshop", 500), plugin.Limits{Memory: 1 << 40}),
		"floating point":          ti.FitsFactory(dear, plugin.Limits{Memory: 1 << 40}),
		"lo cannot model changeovers; only the model ti takes a factory": formulations.ExportFactory(nil, drawn("line", 3), formulations.LO, formulations.LP),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
