package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/bench"
	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
)

const benchTimeLimit = time.Minute

func benchCommand() command {
	return command{
		name:     "bench",
		operands: "[FILE...]",
		summary:  "Measure methods on files or generated instances",
		details: "With no flags it runs the portfolio on the 280 OR-Library instances. Cases run one at a time, and\n" +
			"every result is verified. Where a list in a JSON file has the key \"best\", costs are compared with it.\n\n" + familyList(),
		examples: []string{
			"The OR-Library set on one thread\ncddsolve bench --threads 1",
			"Two methods, case by case\ncddsolve bench --method convex,dp --jobs 10,20 --count 2 --cases",
			"How time grows with size, for a script\ncddsolve bench --family bf --jobs 100,1000 --time-limit 10 --json",
			"Two families of shops\ncddsolve bench --family m2+window,own+release --jobs 20 --count 3",
			"Plans for two kinds of factory, after a short search\ncddsolve bench --family moulder,jobshop --jobs 60 --time-limit 200ms --cases",
			"A file of your own, on two machines\ncddsolve bench --machines 2 --due-factor 0.2,0.4 examples/jobs.csv",
		},
		define: func(flags *pflag.FlagSet) action {
			f := &benchFlags{flags: flags, families: []generate.Family{catalog.ORLibrary}, methods: []catalog.Name{catalog.Portfolio}}
			f.limits.TimeLimit = benchTimeLimit
			flags.Var(setting.Many(&f.families, "NAME", catalog.ParseFamily), "family", "the families (default orlib)")
			flags.VarP(setting.Many(&f.sizes, "N", setting.Between(1, problem.MaxJobs)), "jobs", "n",
				"the numbers of jobs (default 1000, 100 for shops and factories, or the seven published sizes for orlib)")
			flags.Var(setting.Many(&f.factors, "H", parseFactor), "due-factor",
				"due dates as shares of a machine's work (default 0.2,0.4,1; 0.2,0.4,0.6,0.8 for orlib; a shop's or file's own)")
			f.seeds.define(flags)
			flags.Var(setting.Many(&f.methods, "NAME", setting.Among("method", catalog.Names()...)), "method",
				"any of "+setting.Join(catalog.Names())+" (default portfolio)")
			define(flags, flow.MethodSettings(&f.settings))
			define(flags, f.limits.Settings())
			flags.BoolVar(&f.stopAtBest, "stop-at-best", false, "end each case once it meets the best known cost that its file gives")
			flags.BoolVar(&f.cases, "cases", false, "also give a line for each case")
			flags.BoolVar(&f.json, "json", false, "print one JSON object a line")
			define(flags, slices.DeleteFunc(f.input.Settings(), func(s setting.Setting) bool { return s.Name == "due-factor" }))
			return f.run
		},
	}
}

type benchFlags struct {
	flags                   *pflag.FlagSet
	input                   flow.Input
	families                []generate.Family
	sizes                   []int
	factors                 []string
	seeds                   seedFlags
	methods                 []catalog.Name
	settings                catalog.Settings
	limits                  flow.Limits
	cases, json, stopAtBest bool
}

func (f *benchFlags) run(c *console, paths []string) error {
	confine(f.limits)
	plan, err := f.plan(c, paths)
	if err != nil {
		return err
	}
	defer confineGarbage(f.limits)()
	var report benchReport = benchJSON{f.limits.Options}
	if !f.json {
		report = newBenchTables(plan, f.cases)
	}

	var (
		began   = time.Now()
		done    atomic.Int64
		planned int
		totals  = make([]bench.Group, len(f.methods))
		refused = map[catalog.Name]bool{}
	)
	for _, set := range plan.Sets {
		planned += set.Lists * len(plan.Entrants)
	}
	plan.OnList = func() { done.Add(1) }
	plan.OnCase = func(one bench.Case) error {
		if one.Refusal != nil && !refused[one.Entrant] {
			refused[one.Entrant] = true
			c.note("%s skips cases, first %s: %v", one.Entrant, one.Set.Describe(one.Instance), one.Refusal)
		}
		if one.Contradicts() {
			c.note("warning: %s proves that no plan of %s costs as little as its best known, %v", one.Entrant, one.Set.Describe(one.Instance), one.Best)
		}
		if !f.cases {
			return nil
		}
		return c.write(func(w io.Writer) error { return report.writeCase(w, one) })
	}
	plan.OnGroup = func(group bench.Group) error {
		total := &totals[slices.Index(f.methods, group.Entrant)]
		total.Entrant = group.Entrant
		total.Add(group)
		return c.write(func(w io.Writer) error { return report.writeGroup(w, group) })
	}
	defer c.watch(func() string {
		return fmt.Sprintf("%.1f s: %d of %d job lists done", time.Since(began).Seconds(), done.Load(), planned)
	})()
	if err := plan.Run(c.interruptible()); err != nil {
		return err
	}
	totals = slices.DeleteFunc(totals, func(total bench.Group) bool { return total.Cases == 0 })
	return c.write(func(w io.Writer) error { return report.finish(w, totals) })
}

func (f *benchFlags) plan(c *console, paths []string) (*bench.Plan, error) {
	plan := bench.Plan{StopAtBest: f.stopAtBest}
	for _, name := range f.methods {
		options, err := f.settings.Apply(name, f.limits.Options)
		if err != nil {
			return nil, err
		}
		options.Observe = func(event solver.Event) {
			if event.Kind == solver.Warning {
				c.note("warning: %s: %s", event.Method, event.Message)
			}
		}
		plan.Entrants = append(plan.Entrants, bench.Entrant{Name: name, Options: options})
	}
	var err error
	if len(paths) > 0 {
		plan.Sets, err = f.fileSets(c, paths)
	} else {
		plan.Sets, err = f.familySets(c)
	}
	if err == nil && f.stopAtBest && !hasBest(&plan) {
		err = errors.New(`--stop-at-best needs a JSON file whose lists have the key "best", and no flag that changes them`)
	}
	return &plan, err
}

func hasBest(plan *bench.Plan) bool {
	return slices.ContainsFunc(plan.Sets, func(set bench.Set) bool { return set.HasBest })
}
