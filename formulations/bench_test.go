//go:build unix

package formulations_test

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/solver"
)

// BenchmarkORLibrary proves each OR-Library instance of a size on one thread, and reports the CPU time of a proof.
// Run it with -benchtime 1x.
func BenchmarkORLibrary(b *testing.B) {
	const paper, all = formulations.CutsPaper, formulations.CutsAll
	rows := []struct {
		model      formulations.Model
		cuts       formulations.Cuts
		size, jobs int
	}{
		{"f1", paper, 10, 10}, {"f2", paper, 10, 10}, {"f3", paper, 10, 10}, {"f2f3", paper, 10, 10},
		{"ti", paper, 10, 10}, {"lo", paper, 10, 7}, {"f2", paper, 20, 20},
		{"f1", paper, 20, 20},
		{"f3", all, 20, 20}, {"f3", all, 50, 30}, {"f1", all, 50, 50}, {"f2", all, 50, 50}, {"f3", all, 50, 50}, {"f3", all, 100, 100},
	}
	for _, engine := range []formulations.Engine{formulations.EngineBuiltin, formulations.EngineHiGHS} {
		for _, row := range rows {
			method := formulations.Method{Model: row.model, Cuts: row.cuts, Engine: engine}
			b.Run(fmt.Sprintf("%s/%s/%d", engine, label(method), row.jobs), func(b *testing.B) {
				if err := engine.Check(); err != nil {
					b.Skip(err)
				}
				for b.Loop() {
					proveEach(b, method, row.size, row.jobs)
				}
			})
		}
	}
}

func proveEach(b *testing.B, method formulations.Method, size, jobs int) {
	dueDates := []int{2, 4, 6, 8}
	if method.Model == formulations.F1 || method.Model == formulations.F2 {
		dueDates = []int{10}
	}
	var proved, nodes float64
	var total, slowest time.Duration
	for k := 1; k <= 10; k++ {
		for _, tenths := range dueDates {
			before := cpuTime(b)
			result := solve(b, orLibrary(size, k, jobs, tenths), solver.Options{Method: method, TimeLimit: time.Minute})
			if result.Status == solver.Optimal {
				proved, nodes = proved+1, nodes+float64(result.Nodes)
				spent := cpuTime(b) - before
				total, slowest = total+spent, max(slowest, spent)
			}
		}
	}
	b.ReportMetric(proved, "proved")
	b.ReportMetric(nodes/proved, "mean-nodes")
	b.ReportMetric(total.Seconds()/proved, "mean-s")
	b.ReportMetric(slowest.Seconds(), "slowest-s")
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
