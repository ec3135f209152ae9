package solver_test

import (
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
)

// upset adds a rush order like the last one, and stops the machine of a job in the middle of a plan for a shift.
func upset(f *problem.Factory, plan problem.Plan) *problem.Factory {
	s := sketch.Of(f)
	n, first, middle := len(s.Jobs), len(s.Jobs)-1, plan.Schedule[len(plan.Schedule)/3]
	for len(s.Rules[first].After) > 0 {
		first = s.Rules[first].After[0].Job
	}
	for j := first; j < n; j++ {
		job, terms, rules := s.Jobs[j], s.Terms[j], sketch.JobRules{Family: s.Rules[j].Family}
		job.Beta, terms.Release, terms.Due = 5*job.Beta, 0, new(problem.At(middle.Start/2))
		for _, before := range s.Rules[j].After {
			rules.After = append(rules.After, problem.Predecessor{Job: before.Job + n - first, Wait: before.Wait})
		}
		s.Jobs, s.Terms, s.Rules = append(s.Jobs, job), append(s.Terms, terms), append(s.Rules, rules)
	}
	s.Breaks = append(s.Breaks, problem.Break{From: middle.Start, To: middle.Start + 480, Machine: plan.MachineOf(middle.Job)})
	return s.Build()
}

// BenchmarkMending plans 500 steps for 10 s, upsets the plan, and gives the cost of mending it for 0.2 s and for 2 s as
// shares of a fresh solve of 10 s. Run it with -benchtime 1x.
func BenchmarkMending(b *testing.B) {
	for _, family := range []generate.Family{"works", "moulder", "jobshop"} {
		b.Run(string(family), func(b *testing.B) {
			solve := func(f *problem.Factory, start problem.Plan, limit time.Duration) solver.FactoryResult {
				result, err := solver.SolveFactory(b.Context(), f, solver.FactoryOptions{Options: solver.Options{TimeLimit: limit, Threads: 2}, Start: start})
				if err != nil || !result.HasPlan() {
					b.Fatalf("%s after %v: %v", result.Status, limit, err)
				}
				return result
			}
			yesterday, err := family.Factory(500, 1)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				old := solve(yesterday, problem.Plan{}, 10*time.Second).Plan()
				today := upset(yesterday, old)
				old.Machines = append(old.Machines, make([]problem.Machine, len(today.Base().Jobs)-len(old.Machines))...)
				fresh, quick := float64(solve(today, problem.Plan{}, 10*time.Second).Objective), solve(today, old, 150*time.Millisecond)
				b.ReportMetric(quick.Elapsed.Seconds(), "quick-s")
				b.ReportMetric(float64(quick.Objective)/fresh, "quick/fresh")
				b.ReportMetric(float64(solve(today, old, 2*time.Second).Objective)/fresh, "2s/fresh")
			}
		})
	}
}
