package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/report"
	"github.com/cddsolve/cddsolve/problem/format"
)

const sampleSheet = `  Order,     Duration (min), Due, Early cost (EUR/h), Late cost (EUR/h)
  Table top, 270,            6h,  2,                  30
  Shelf,     180,            8h,  3,                  12
`

func solveCommand() command {
	return command{
		name:     "solve",
		operands: "FILE...",
		summary:  "Find the cheapest plan and prove it (the default)",
		details: "FILE has a row for each job: how long it takes, when it is due, and what ending early or late costs.\n\n" +
			sampleSheet + "\n" +
			"It may also give machines, release times, quantities and dates. It may be a spreadsheet (.xlsx or\n" +
			".ods), CSV, JSON, the OR-Library layout, or - for standard input. The result says which columns\n" +
			"were used. Ctrl-C ends a long search and keeps the best plan so far.",
		examples: []string{
			"Plan a week's orders, and save a workbook and a chart\n" +
				`cddsolve --hours "Mon-Fri 08:00-16:00" -o plan.xlsx --gantt plan.html examples/orders.csv`,
			"Three machines that all stop from time 20 to 25\ncddsolve --machines 3 --due-factor 0.4 --break 20..25 examples/jobs.csv",
			"A factory with changeovers and routings, to within 1% of the best\ncddsolve --gap 1% --gantt factory.html examples/factory.json",
			"Mend yesterday's plan, and ask what it would take to have an order on time\n" +
				`cddsolve -o plan.csv examples/jobs.csv && cddsolve --previous plan.csv --frozen-until 10 --explain Wardrobe examples/jobs.csv`,
			"See what it costs to promise an earlier date\ncddsolve --due-date 20,25,30,35 --gantt promise.html examples/jobs.csv",
			"Run the paper's formulation F3 alone, for a script\ncddsolve --method f3 --time-limit 10s --json examples/jobs.csv",
		},
		define: func(flags *pflag.FlagSet) action {
			f := &solveFlags{output: destination{flag: "--output"}, gantt: destination{flag: "--gantt"}}
			f.certificate.flag = "--certificate"
			f.define(flags)
			return f.run
		},
	}
}

type solveFlags struct {
	flow.Solve
	previous      previousFlag
	json, verbose bool
	unread        exitCode // what the job lists that were skipped have earned

	output, gantt, certificate destination
	outputKind                 format.Kind
	ganttKind                  flow.ChartKind
	proofs                     *certificateFiles
}

func (f *solveFlags) define(flags *pflag.FlagSet) {
	define(flags, f.previous.among(f.Settings()))
	flags.BoolVar(&f.json, "json", false, "print each result as one line of JSON")
	flags.VarP(setting.One(&f.output.path, "FILE", setting.Path), "output", "o", "save the plan as .csv or .json, or as a project in .xlsx, which may be given back as FILE")
	flags.Var(setting.One(&f.outputKind, "KIND", setting.Among("format", format.JSON, format.CSV, format.XLSX)), "format",
		"json, csv or xlsx, whatever the name of --output; without that, for standard output")
	flags.Var(setting.One(&f.gantt.path, "FILE", setting.Path), "gantt", "draw a chart as .svg, or as an .html page that zooms")
	flags.Var(setting.One(&f.certificate.path, "FILE", setting.Path), "certificate", "save a proof that verify can check; for several results, a folder")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "log the stages, and which method made each gain")
}

func (f *solveFlags) run(c *console, paths []string) error {
	if err := cmp.Or(checkInputs(paths), f.previous.open(c, &f.Replan, paths)); err != nil {
		return err
	}
	f.Limits.Certify = f.certificate.wanted()
	if _, err := f.Options(); err != nil {
		return err
	}
	if f.verbose && c.quiet {
		return errors.New("pass either --verbose or --quiet, not both")
	}
	confine(f.Limits)
	if err := f.settleOutputs(c, paths); err != nil {
		return err
	}
	// While input may never come there is nothing to save, and the first Ctrl-C should end the wait.
	var ctx context.Context
	if !slices.ContainsFunc(paths, mayBlock) && !mayBlock(f.previous.path) {
		ctx = c.interruptible()
	}
	listener := c.listener()
	listener.Skip = func(fault error) { f.unread = c.report(fault) }
	tasks, err := f.Load(listener, c.inputFiles(paths)...)
	if err != nil {
		return err
	}
	options, err := f.Options() // a project has settings too
	if err != nil {
		return err
	}
	confine(f.Limits)
	defer confineGarbage(f.Limits)()
	if len(tasks) > 1 && !f.json {
		c.noteColumns(tasks...)
	}
	if ctx == nil {
		ctx = c.interruptible()
	}
	if f.certificate.wanted() {
		if f.proofs, err = c.planCertificates(f.certificate, tasks, f.previous.with(paths), f.output, f.gantt); err != nil {
			return err
		}
	}
	return f.solve(ctx, c, tasks, options)
}

func (f *solveFlags) settleOutputs(c *console, inputs []string) (err error) {
	if f.outputKind != "" && !f.output.wanted() {
		f.output.path = standardStream
	}
	if f.outputKind, err = chooseFormat(f.output, f.outputKind, resultExtensions(), format.JSON); err != nil {
		return err
	}
	chartExtensions := map[string]flow.ChartKind{".svg": flow.SVG, ".html": flow.HTML, ".htm": flow.HTML}
	if f.ganttKind, err = chooseFormat(f.gantt, "", chartExtensions, flow.SVG); err != nil {
		return err
	}
	if f.json && (f.gantt.isStdout() || f.certificate.isStdout() || f.output.isStdout() && f.outputKind != format.JSON) {
		return errors.New("--json needs standard output to itself")
	}
	if err := checkKind(f.output, f.outputKind); err != nil {
		return err
	}
	// The new plan may take the place of the previous one, and nothing else may.
	if f.previous.path != "" {
		if err := c.checkDestinations([]string{f.previous.path}, f.gantt); err != nil {
			return err
		}
	}
	if err := f.settleProject(c, inputs); err != nil {
		return err
	}
	f.output.replaces = f.Replacing
	return c.checkDestinations(inputs, f.output, f.gantt)
}

// solve prints each result as it comes and writes the files at the end. A task that fails does not stop the others.
func (f *solveFlags) solve(ctx context.Context, c *console, tasks []flow.Task, options flow.Options) error {
	if err := flow.CheckSize(f.outputKind, tasks); err != nil {
		return err
	}
	var draft *flow.Draft
	if f.outputKind == format.XLSX {
		var err error
		if draft, err = f.Draft(c.listener(), tasks); err != nil {
			return err
		}
	}
	var (
		worst   = f.unread
		noPlan  exitCode
		kept    []flow.Solved
		keeping = f.output.wanted() || f.gantt.wanted()
		show    = f.printer(tasks)
	)
	listener := c.listener()
	if f.verbose {
		listener.Log = c.display.Println
	}
	err := flow.Run(ctx, listener, tasks, options, func(index int, done flow.Solved, err error) error {
		if err != nil {
			worst = max(worst, c.report(err))
			return nil
		}
		if done.Planless() {
			noPlan = exitNoPlan
		}
		if f.proofs != nil {
			worst = max(worst, c.report(f.proofs.save(c, index, done.Result)))
			done.Certificate = nil
		}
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
		worst = max(worst, c.report(f.saveResults(c, draft, kept)))
	}
	if len(kept) > 0 && f.gantt.wanted() {
		worst = max(worst, c.report(c.save(f.gantt, func(w io.Writer) error { return flow.WriteChart(w, f.ganttKind, kept) })))
	}
	return cmp.Or(worst, noPlan)
}

// printer returns what shows a result on standard output, or nil when a file goes there.
func (f *solveFlags) printer(tasks []flow.Task) func(io.Writer, flow.Solved) error {
	switch {
	case f.output.isStdout() || f.gantt.isStdout() || f.certificate.isStdout():
		return nil
	case f.json:
		// One writer serves the whole batch, so that its buffer grows only once.
		var lines *format.ResultWriter
		return func(w io.Writer, s flow.Solved) (err error) {
			if lines == nil {
				if lines, err = format.NewFactoryResultWriter(w, format.JSON, nil); err != nil {
					return err
				}
			}
			return lines.WriteFactory(s.Record())
		}
	case len(tasks) > 1:
		return report.NewSummary(tasks).Write
	}
	return func(w io.Writer, s flow.Solved) error { return report.Write(w, s, isTerminal(os.Stdout)) }
}
