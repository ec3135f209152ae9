package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/batch"
	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

func solveCommand() command {
	return command{
		name:     "solve",
		operands: "FILE...",
		summary:  "Find the cheapest schedule and prove it (the default)",
		details: "FILE lists each job's length and its penalties for a unit of time early and late: CSV, TSV, xlsx,\n" +
			"JSON or the OR-Library layout, or - for standard input. Ctrl-C writes the best schedule so far.",
		examples: []string{
			"Solve a job list that holds its due date\ncddsolve examples/jobs.csv",
			"Save a workbook and a chart\ncddsolve --due-date 40 --output plan.xlsx --gantt plan.svg examples/jobs.csv",
			"See what promising earlier costs\ncddsolve --due-factor 0.2,0.4,0.6,0.8 --gantt promise.html examples/jobs.csv",
			"Run one linear model, for a script\ncddsolve --method f3 --time-limit 10s --json examples/jobs.csv",
		},
		define: func(flags *pflag.FlagSet) action {
			f := &solveFlags{method: catalog.Portfolio, output: destination{flag: "--output"}, gantt: destination{flag: "--gantt"}}
			f.certificate.flag = "--certificate"
			f.define(flags)
			return f.run
		},
	}
}

type chartKind string

const (
	svgChart  chartKind = "svg"
	htmlChart chartKind = "html"
)

type solveFlags struct {
	input    inputFlags
	limits   limitFlags
	settings catalog.Settings
	method   catalog.Name

	portfolio, relax, json, verbose bool

	output, gantt, certificate destination
	outputKind                 format.Kind
	ganttKind                  chartKind
	proofs                     *certificateFiles
}

func (f *solveFlags) define(flags *pflag.FlagSet) {
	f.input.define(flags)
	flags.BoolVar(&f.portfolio, "portfolio", false, "check F2's schedule, then race the methods (the default)")
	flags.Var(one(&f.method, "NAME", among("method", catalog.Names()...)), "method", "one of "+joinNames(catalog.Names()))
	defineSettings(flags, &f.settings)
	flags.BoolVar(&f.relax, "relax", false, "solve only the root relaxation, and give its value as the bound")
	f.limits.define(flags)
	flags.BoolVar(&f.json, "json", false, "print one JSON object a line")
	flags.VarP(one(&f.output.path, "FILE", parsePath), "output", "o", "save the results as .json, .csv or .xlsx")
	flags.Var(one(&f.outputKind, "KIND", among("format", format.JSON, format.CSV, format.XLSX)), "format",
		"json, csv or xlsx, whatever the name of --output; without that, for standard output")
	flags.Var(one(&f.gantt.path, "FILE", parsePath), "gantt", "draw a chart as .svg, or as an .html page that zooms")
	flags.Var(one(&f.certificate.path, "FILE", parsePath), "certificate", "write a proof of the bound for verify; a folder for a batch")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "log the stages, and which method made each gain")
}

func (f *solveFlags) run(c *console, paths []string) error {
	if err := checkInputs(paths); err != nil {
		return err
	}
	options, err := f.options(c)
	if err != nil {
		return err
	}
	if err := f.settleOutputs(c, paths); err != nil {
		return err
	}
	// While input may never come there is nothing to save, and the first Ctrl-C should end the wait.
	var ctx context.Context
	if !slices.ContainsFunc(paths, mayBlock) {
		ctx = c.interruptible()
	}
	tasks, err := f.input.load(c, paths)
	if err != nil {
		return err
	}
	if ctx == nil {
		ctx = c.interruptible()
	}
	if f.certificate.wanted() {
		if f.proofs, err = c.planCertificates(f.certificate, tasks, paths, f.output, f.gantt); err != nil {
			return err
		}
	}
	return f.solve(ctx, c, tasks, options)
}

func (f *solveFlags) options(c *console) (solver.Options, error) {
	switch alone := f.method != catalog.Portfolio; {
	case alone && f.portfolio:
		return solver.Options{}, fmt.Errorf("pass either --portfolio or --method %s, not both", f.method)
	case alone && len(f.settings.Race) > 0:
		return solver.Options{}, fmt.Errorf("--race is for the portfolio, and --method %s runs alone", f.method)
	case f.verbose && c.quiet:
		return solver.Options{}, errors.New("pass either --verbose or --quiet, not both")
	}
	f.limits.confine()
	f.limits.Relax, f.limits.Certify = f.relax, f.certificate.wanted()
	return f.settings.Apply(f.method, f.limits.Options)
}

func (f *solveFlags) settleOutputs(c *console, inputs []string) (err error) {
	if f.outputKind != "" && !f.output.wanted() {
		f.output.path = standardStream
	}
	if f.outputKind, err = chooseFormat(f.output, f.outputKind, resultExtensions(), format.JSON); err != nil {
		return err
	}
	chartExtensions := map[string]chartKind{".svg": svgChart, ".html": htmlChart, ".htm": htmlChart}
	if f.ganttKind, err = chooseFormat(f.gantt, "", chartExtensions, svgChart); err != nil {
		return err
	}
	if f.json && (f.gantt.isStdout() || f.certificate.isStdout() || f.output.isStdout() && f.outputKind != format.JSON) {
		return errors.New("--json needs standard output to itself")
	}
	if err := checkKind(f.output, f.outputKind); err != nil {
		return err
	}
	return c.checkDestinations(inputs, f.output, f.gantt)
}

// solved is a task with its result.
type solved struct {
	task
	solver.Result
	relaxed bool
}

func (s solved) record() format.Result {
	record := format.Result{
		Number: s.source.number, Instance: s.Instance, DueFactor: s.factor,
		Status: format.Status(s.Status), StopReason: string(s.StopReason), Method: s.Method,
		Schedule: s.Schedule, Objective: s.Objective, Bound: s.Bound, Nodes: s.Nodes, Elapsed: s.Elapsed,
	}
	if s.relaxed {
		record.Relaxation = &s.Relaxation
	}
	return record
}

// solve prints each result as it comes and writes the files at the end. A task that fails does not stop the others.
func (f *solveFlags) solve(ctx context.Context, c *console, tasks []task, options solver.Options) error {
	if err := f.checkSheetSize(tasks); err != nil {
		return err
	}
	var (
		worst   exitCode
		kept    []solved
		keeping = f.output.wanted() || f.gantt.wanted()
		show    = f.printer(tasks)
	)
	err := runTasks(ctx, c, tasks, options, f.verbose, func(index int, result solver.Result, err error) error {
		if err != nil {
			worst = max(worst, c.report(fmt.Errorf("%s: %w", tasks[index].title(), err)))
			return nil
		}
		if f.proofs != nil {
			worst = max(worst, c.report(f.proofs.save(c, index, result)))
			result.Certificate = nil
		}
		done := solved{tasks[index], result, f.relax}
		if keeping {
			kept = append(kept, done)
		}
		if show == nil {
			return nil
		}
		if err = c.write(func(w io.Writer) error { return show(w, done) }); err != nil && keeping {
			worst, show, err = max(worst, c.report(err)), nil, nil
		}
		return err
	})
	worst = max(worst, c.report(err))
	if len(kept) > 0 && f.output.wanted() {
		worst = max(worst, c.report(c.save(f.output, func(w io.Writer) error { return writeResults(w, f.outputKind, kept) })))
	}
	if len(kept) > 0 && f.gantt.wanted() {
		worst = max(worst, c.report(c.save(f.gantt, func(w io.Writer) error { return writeChart(w, f.ganttKind, kept) })))
	}
	return worst
}

func (f *solveFlags) checkSheetSize(tasks []task) error {
	rows := 0
	for _, t := range tasks {
		rows += len(t.Jobs)
	}
	if f.outputKind == format.XLSX && rows > format.MaxSheetRows {
		return fmt.Errorf("the schedules have %d jobs in all, and a workbook takes %d; save them as .csv or .json", rows, format.MaxSheetRows)
	}
	return nil
}

// printer returns what shows a result on standard output, or nil when a file goes there.
func (f *solveFlags) printer(tasks []task) func(io.Writer, solved) error {
	switch {
	case f.output.isStdout() || f.gantt.isStdout() || f.certificate.isStdout():
		return nil
	case f.json:
		// One writer serves the whole batch, so that its buffer grows only once.
		var lines *format.ResultWriter
		return func(w io.Writer, s solved) (err error) {
			if lines == nil {
				if lines, err = format.NewResultWriter(w, format.JSON); err != nil {
					return err
				}
			}
			return lines.Write(s.record())
		}
	case len(tasks) > 1:
		return newSummary(tasks).write
	}
	return func(w io.Writer, s solved) error { return writeReport(w, s, isTerminal(os.Stdout)) }
}

// runTasks solves the tasks with progress on standard error, and passes each outcome to emit in order.
func runTasks(ctx context.Context, c *console, tasks []task, options solver.Options, verbose bool,
	emit func(index int, result solver.Result, err error) error,
) error {
	monitor := newMonitor(c, tasks, verbose)
	work := batch.Batch{Options: options, Start: monitor.start, Finish: monitor.finish, Emit: emit}
	for _, t := range tasks {
		work.Instances = append(work.Instances, &t.Instance.Instance)
	}
	defer c.watch(monitor.status)()
	return work.Run(ctx)
}

func writeResults(w io.Writer, kind format.Kind, results []solved) error {
	writer, err := format.NewResultWriter(w, kind)
	if err != nil {
		return err
	}
	for _, result := range results {
		if err := writer.Write(result.record()); err != nil {
			return err
		}
	}
	return writer.Close()
}
