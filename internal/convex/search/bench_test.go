package search_test

import (
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/convex/sweep"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
)

func always(int64) bool { return true }

// BenchmarkInnerLoops times each step of the search on the F2 root of 1000 jobs.
func BenchmarkInnerLoops(b *testing.B) {
	for _, family := range []generate.Family{"bf", "symmetric"} {
		jobs, err := family.Jobs(1000, 1)
		if err != nil {
			b.Fatal(err)
		}
		in := &problem.Instance{Jobs: jobs}
		catalog := kinds.New(in)
		start := cases.Root(catalog, catalog.TotalLength, catalog.Greedy(catalog.TotalLength))
		var (
			root    cases.Case
			relaxer cases.Relaxer
			tangent cases.Tangent
			sweeper sweep.Sweeper
		)
		relax := func() { root.CopyFrom(start); relaxer.Relax(&root, 0.05, always) }
		touch := func() { tangent.Touch(&root, 0, catalog.TotalWeight) }
		relax()
		touch()
		cutoff, _ := root.Price(root.Round(nil))
		for _, step := range []struct {
			name string
			run  func()
		}{
			{"sort", func() { kinds.New(in) }},
			{"relax", relax},
			{"tangent", touch},
			{"sweep", func() { sweeper.Run(&root, &tangent, cutoff, sweep.Budget{Memory: 1 << 30, Proceed: always}, 0) }},
		} {
			b.Run(string(family)+"/"+step.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					step.run()
				}
			})
		}
	}
}
