package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	crosscheckCount, crosscheckJobs = 100, 7
	// crosscheckLists is the default count for a family, whose lists are all generated first.
	crosscheckLists = 10
	// The default efforts. A file holds few instances, and they are likely to be larger.
	generatedEffort, fileEffort = 20 * time.Millisecond, 500 * time.Millisecond
	// effortsPerMethod is how many times its effort a method takes on an instance that it cannot prove, with some room.
	effortsPerMethod = 4
)

func crosscheckCommand() command {
	return command{
		name:     "crosscheck",
		operands: "[FILE...]",
		summary:  "Check the methods against each other and brute force",
		details: "Without a file it generates small, awkward instances, or with --shops or --factories those.\n" +
			"On a disagreement it shrinks the instance, writes it, and exits with 1.",
		examples: []string{
			"Every method that fits, on a file\ncddsolve crosscheck examples/jobs.csv",
			"Twenty generated instances\ncddsolve crosscheck --count 20 --seed 7",
			"Twenty shops that mix machines, dates, releases and breaks\ncddsolve crosscheck --shops --count 20",
			"Ten factories that mix every rule\ncddsolve crosscheck --factories --count 10 --jobs 5",
			"Three shops of a family\ncddsolve crosscheck --family m2+d3+b1 --jobs 10 --count 3",
			"Two methods on larger ones, for a second\ncddsolve crosscheck --method convex,dp --jobs 60 --time-limit 1 --output found.csv",
		},
		define: func(flags *pflag.FlagSet) action { return newCrosscheckFlags(flags).run },
	}
}

type crosscheckFlags struct {
	flags             *pflag.FlagSet
	input             flow.Input
	count, seed, jobs int
	shops, factories  bool
	family            generate.Family
	names             []catalog.Name
	engines           []formulations.Engine
	cuts              []formulations.Cuts
	timeLimit, effort time.Duration
	output            destination
}

func newCrosscheckFlags(flags *pflag.FlagSet) *crosscheckFlags {
	f := &crosscheckFlags{
		flags: flags, seed: 1, jobs: crosscheckJobs, names: catalog.Methods(),
		cuts: []formulations.Cuts{formulations.CutsAll}, output: destination{flag: "--output", path: standardStream},
	}
	flags.Var(setting.One(&f.count, "K", setting.Between(1, math.MaxInt32)), "count",
		fmt.Sprintf("how many instances to generate (default %d, or as many as --time-limit allows; %d of a family)", crosscheckCount, crosscheckLists))
	flags.Var(setting.One(&f.seed, "S", setting.Between(0, math.MaxInt)), "seed", "the seed of the generated instances (default 1)")
	flags.VarP(setting.One(&f.jobs, "N", setting.Between(1, problem.MaxJobs)), "jobs", "n",
		fmt.Sprintf("the most jobs in a generated instance (default %d)", crosscheckJobs))
	flags.BoolVar(&f.shops, "shops", false, "generate awkward shops in place of plain problems")
	flags.BoolVar(&f.factories, "factories", false, "generate awkward factories, with any mix of rules")
	flags.Var(setting.One(&f.family, "NAME", catalog.ParseFamily), "family", "draw from this family of gen instead, with --jobs jobs each")
	flags.Var(setting.Many(&f.names, "NAME", setting.Among("method", catalog.Names()...)), "method",
		"who joins the portfolio: "+setting.Join(catalog.Methods())+" (default all)")
	flags.Var(setting.Many(&f.engines, "NAME", setting.Among("engine", formulations.EngineBuiltin, formulations.EngineHiGHS)), "engine",
		"builtin, highs or both (default builtin, and highs if it is found)")
	flags.Var(setting.Many(&f.cuts, "LEVEL", setting.Among("level of cuts", catalog.CutLevels()...)), "cuts",
		"any of "+setting.Join(catalog.CutLevels())+" (default all)")
	flags.Var(setting.One(&f.timeLimit, "TIME", setting.Duration), "time-limit", "the time for the whole check; 0 is none (default none)")
	flags.Var(setting.One(&f.effort, "TIME", setting.Duration), "effort",
		fmt.Sprintf("about how long one solve may work, counted in steps and not by the clock (default %v, or %v for a file)", generatedEffort, fileEffort))
	flags.VarP(setting.One(&f.output.path, "FILE", setting.Path), "output", "o", "save a disagreement as .csv, .json or .xlsx (default standard output)")
	define(flags, f.input.Settings())
	return f
}

func (f *crosscheckFlags) run(c *console, paths []string) error {
	if len(f.engines) == 0 {
		if f.engines = []formulations.Engine{formulations.EngineBuiltin}; formulations.EngineHiGHS.Check() == nil {
			f.engines = append(f.engines, formulations.EngineHiGHS)
		}
	}
	for _, engine := range f.engines {
		if err := engine.Check(); err != nil {
			return err
		}
	}
	var methods []plugin.Method
	for _, method := range (catalog.Settings{}).All() {
		if slices.Contains(f.names, catalog.Name(method.Name())) {
			methods = append(methods, catalog.Variants(method, f.engines, f.cuts)...)
		}
	}
	return f.check(c, paths, methods)
}

func (f *crosscheckFlags) check(c *console, paths []string, methods []plugin.Method) error {
	if err := cmp.Or(f.checkSource(paths), c.checkDestinations(paths, f.output)); err != nil {
		return err
	}
	tasks, err := f.load(c, paths)
	if err != nil {
		return err
	}
	kind, err := f.outputKind(tasks)
	if err != nil {
		return err
	}
	report, err := f.watched(c, f.options(tasks, len(methods)), methods)
	found, disagree := errors.AsType[*fuzz.FactoryDisagreement](err)
	stopped := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	switch {
	case stopped && report.Instances == 0:
		return errors.New("it stopped before any instance was checked; allow more time, or lower --effort")
	case stopped && len(tasks) > 0:
		c.note("stopped after %d of %d instances", report.Instances, len(tasks))
	case err != nil && !stopped && !disagree:
		return err
	}
	printErr := c.write(func(w io.Writer) error { return writeAgreement(w, report, found) })
	if !disagree {
		return printErr
	}

	origin := fmt.Sprintf("generated instance %d of seed %d", report.Instances+1, f.seed)
	if f.family != "" {
		origin = fmt.Sprintf("instance %d of the family %s from seed %d", report.Instances+1, f.family, f.seed)
	} else if len(tasks) > 0 {
		origin = tasks[report.Instances].Title()
	}
	c.display.Println(fmt.Sprintf("cddsolve: disagreement, shrunk from %s: %v", origin, found))
	if err := c.save(f.output, func(w io.Writer) error {
		return format.WriteFactories(w, kind, []*format.Factory{{Factory: found.Factory}})
	}); err != nil {
		_ = c.report(err) // the disagreement decides the exit status
	} else if !f.output.isStdout() {
		c.note("the instance is in %s", f.output.path)
	}
	return exitFault
}

// outputKind refuses before the check a kind of file that could not hold what it finds.
func (f *crosscheckFlags) outputKind(tasks []flow.Task) (format.Kind, error) {
	if !f.factories && !slices.ContainsFunc(tasks, func(t flow.Task) bool { return t.Rules != 0 }) {
		return chooseFormat(f.output, "", resultExtensions(), format.CSV)
	}
	kind, err := chooseFormat(f.output, "", resultExtensions(), format.JSON)
	return kind, cmp.Or(err, checkFactoryKind(kind))
}

// checkSource refuses the flags that would have no effect.
func (f *crosscheckFlags) checkSource(paths []string) error {
	switch {
	case len(paths) > 0:
		return cmp.Or(refuseWithFiles(f.flags, "count", "seed", "jobs", "shops", "factories", "family"), checkInputs(paths))
	case f.family == "" && f.input.IsSet():
		return errors.New("the flags for due dates, machines and reading need a file of jobs or a --family; --shops generates shops of every kind")
	case f.family != "" && f.shops:
		return errors.New("pass either --shops or --family, not both")
	case f.factories && (f.family != "" || f.shops):
		return errors.New("--factories goes with neither --shops nor --family")
	case f.family != "" && !catalog.OfShops(f.family) && !anyChanged(f.flags, "due-date", "due-factor"):
		return fmt.Errorf("the lists of %s have no due date; add --due-factor or --due-date", f.family)
	case f.family != "" && int64(f.jobs)*int64(cmp.Or(f.count, crosscheckLists)) > problem.MaxJobs:
		return fmt.Errorf("that makes more than %d jobs; lower --jobs or --count", problem.MaxJobs)
	}
	return nil
}

// load returns the instances of the files or the family, and none if package fuzz is to generate them.
func (f *crosscheckFlags) load(c *console, paths []string) (tasks []flow.Task, err error) {
	if f.family == "" {
		return c.load(&f.input, paths)
	}
	for i := range cmp.Or(f.count, crosscheckLists) {
		more, err := c.loadGenerated(&f.input, f.family, f.jobs, f.seed+i)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, more...)
	}
	return tasks, nil
}

func (f *crosscheckFlags) options(tasks []flow.Task, methods int) fuzz.FactoryOptions {
	options := fuzz.FactoryOptions{Options: fuzz.Options{Count: f.count, Seed: int64(f.seed), Ranges: fuzz.Ranges{MaxJobs: f.jobs}}}
	for _, t := range tasks {
		options.Factories = append(options.Factories, t.Factory.Factory)
	}
	effort := generatedEffort
	if len(tasks) > 0 {
		effort, options.Count = fileEffort, len(tasks)
	}
	if f.timeLimit > 0 {
		// A slow method must leave time for the others.
		effort = min(effort, f.timeLimit/time.Duration(effortsPerMethod*(methods+1)*max(len(tasks), 1))+1)
	} else {
		options.Count = cmp.Or(options.Count, crosscheckCount)
	}
	options.WorkLimit = plugin.Work(cmp.Or(f.effort, effort).Nanoseconds())
	return options
}

// watched runs the check under the time limit, and shows its progress. A count of 0 has no end.
func (f *crosscheckFlags) watched(c *console, options fuzz.FactoryOptions, methods []plugin.Method) (fuzz.Report, error) {
	ctx, began, of := c.interruptible(), time.Now(), fmt.Sprint(" of ", options.Count)
	if f.timeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithTimeout(ctx, f.timeLimit)
		defer release()
	}
	if options.Count == 0 {
		options.Count, of = math.MaxInt, ""
	}
	var done atomic.Int64
	options.Progress = func(report fuzz.Report) { done.Store(int64(report.Instances)) }
	defer c.watch(func() string {
		return fmt.Sprintf("%.1f s: %d%s instances checked", time.Since(began).Seconds(), done.Load(), of)
	})()
	if f.factories || len(options.Factories) > 0 {
		return fuzz.CrossCheckFactories(ctx, options, methods...)
	}
	if f.shops {
		report, err := fuzz.CrossCheckShops(ctx, fuzz.ShopOptions{Options: options.Options}, methods...)
		if found, ok := errors.AsType[*fuzz.ShopDisagreement](err); ok {
			err = &fuzz.FactoryDisagreement{Factory: problem.NewFactory(found.Shop), Method: found.Method, Cause: found.Cause}
		}
		return report, err
	}
	report, err := fuzz.CrossCheck(ctx, options.Options, methods...)
	if found, ok := errors.AsType[*fuzz.Disagreement](err); ok {
		err = &fuzz.FactoryDisagreement{Factory: problem.NewFactory(found.Instance.Shop()), Method: found.Method, Cause: found.Cause}
	}
	return report, err
}
