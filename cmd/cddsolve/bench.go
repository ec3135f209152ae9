package main

import (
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
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
)

const (
	benchTimeLimit  = time.Minute
	benchFamilySize = 1000
)

func benchCommand() command {
	return command{
		name:    "bench",
		summary: "Measure methods on generated instances",
		details: "With no flags it runs the portfolio on the 280 OR-Library instances. Cases run one at a time, and\n" +
			"every result is verified.\n\n" + familyList(),
		examples: []string{
			"The OR-Library set on one thread\ncddsolve bench --threads 1",
			"Two methods, case by case\ncddsolve bench --method convex,dp --jobs 10,20 --count 2 --cases",
			"How time grows with size, for a script\ncddsolve bench --family bf --jobs 100,1000 --time-limit 10 --json",
		},
		define: func(flags *pflag.FlagSet) action {
			f := &benchFlags{families: []generate.Family{catalog.ORLibrary}, methods: []catalog.Name{catalog.Portfolio}}
			f.limits.TimeLimit = benchTimeLimit
			flags.Var(setting.Many(&f.families, "NAME", parseFamily), "family", "the families (default orlib)")
			flags.VarP(setting.Many(&f.sizes, "N", setting.Between(1, problem.MaxJobs)), "jobs", "n",
				"the numbers of jobs (default 1000, or the seven published sizes for orlib)")
			flags.Var(setting.Many(&f.factors, "H", setting.NonNegative), "due-factor",
				"due dates as fractions of the total length (default 0.2,0.4,1, or 0.2,0.4,0.6,0.8 for orlib)")
			f.seeds.define(flags)
			flags.Var(setting.Many(&f.methods, "NAME", setting.Among("method", catalog.Names()...)), "method",
				"any of "+setting.Join(catalog.Names())+" (default portfolio)")
			define(flags, flow.MethodSettings(&f.settings))
			define(flags, f.limits.Settings())
			flags.BoolVar(&f.cases, "cases", false, "also give a line for each case")
			flags.BoolVar(&f.json, "json", false, "print one JSON object a line")
			return f.run
		},
	}
}

type benchFlags struct {
	families    []generate.Family
	sizes       []int
	factors     []format.Decimal
	seeds       seedFlags
	methods     []catalog.Name
	settings    catalog.Settings
	limits      flow.Limits
	cases, json bool
}

func (f *benchFlags) run(c *console, operands []string) error {
	if len(operands) > 0 {
		return fmt.Errorf("bench generates its instances and takes no file such as %q; choose them with --family and --jobs", operands[0])
	}
	confine(f.limits)
	plan, err := f.plan(c)
	if err != nil {
		return err
	}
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
		planned += set.Size() * len(plan.Entrants)
	}
	plan.OnCase = func(one bench.Case) error {
		done.Add(1)
		if one.Refusal != nil && !refused[one.Entrant] {
			refused[one.Entrant] = true
			c.note("%s skips cases, the first with %d jobs and due factor %v: %v", one.Entrant, one.Set.Jobs, one.Factor, one.Refusal)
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
		return fmt.Sprintf("%.1f s: %d of %d cases done", time.Since(began).Seconds(), done.Load(), planned)
	})()
	if err := plan.Run(c.interruptible()); err != nil {
		return err
	}
	totals = slices.DeleteFunc(totals, func(total bench.Group) bool { return total.Cases == 0 })
	return c.write(func(w io.Writer) error { return report.finish(w, totals) })
}

func (f *benchFlags) plan(c *console) (*bench.Plan, error) {
	var plan bench.Plan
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
	for _, family := range f.families {
		sizes, factors := []int{benchFamilySize}, decimals("0.2", "0.4", "1")
		if family == catalog.ORLibrary {
			sizes, factors = catalog.ORLibrarySizes(), decimals("0.2", "0.4", "0.6", "0.8")
		}
		if len(f.sizes) > 0 {
			sizes = f.sizes
		}
		if len(f.factors) > 0 {
			factors = f.factors
		}
		for _, n := range sizes {
			plan.Sets = append(plan.Sets, bench.Set{Family: family, Jobs: n, FirstSeed: f.seeds.first, Seeds: f.seeds.count(family), Factors: factors})
		}
	}
	return &plan, nil
}

func decimals(literals ...string) []format.Decimal {
	values := make([]format.Decimal, len(literals))
	for i, literal := range literals {
		values[i], _ = format.ParseDecimal(literal) // the literals are our own
	}
	return values
}
