package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
)

func verifyCommand() command {
	return command{
		name:     "verify",
		operands: "JOBS SCHEDULE",
		summary:  "Check a schedule from any program or person, and give its cost",
		details: "SCHEDULE gives each job's start, or only the order of the jobs, and its machine if there are several.\n" +
			"It may also be a MIP solver's solution of an exported model.\n" +
			"Describe the shop with the same flags as for solve. If the schedule has a fault, the exit status is 1.",
		examples: []string{
			"Check a saved result\ncddsolve --output plan.csv examples/jobs.csv && cddsolve verify examples/jobs.csv plan.csv",
			"Prove it optimal without trusting the solver\ncddsolve -o plan.json --certificate plan.cert examples/jobs.csv && cddsolve verify --certificate plan.cert examples/jobs.csv plan.json",
			"What does it cost to run the jobs as listed?\necho 1 2 3 4 5 6 7 8 | cddsolve verify --compare examples/jobs.csv -",
		},
		define: func(flags *pflag.FlagSet) action {
			f := new(verifyFlags)
			define(flags, f.previous.among(f.Settings()))
			flags.Var(setting.One(&f.certificate, "FILE", setting.Path), "certificate", "also check this proof of a lower bound, or those in this folder")
			flags.BoolVar(&f.json, "json", false, "print one JSON object for each schedule")
			return f.run
		},
	}
}

type verifyFlags struct {
	flow.Verify
	previous    previousFlag
	certificate string
	json        bool
}

func (f *verifyFlags) run(c *console, paths []string) error {
	if len(paths) != 2 {
		return errors.New("verify takes two files: the jobs, and then the schedule (see cddsolve help verify)")
	}
	inputs := append([]string{f.certificate}, paths...)
	if err := cmp.Or(checkInputs(inputs), f.previous.open(c, &f.Replan, inputs)); err != nil {
		return err
	}
	if f.certificate != "" {
		f.Certificate = c.certificateOf(f.certificate)
	}
	verdicts, err := f.Run(c.listener(), c.inputFile(paths[0]), c.inputFile(paths[1]))
	if err != nil {
		return err
	}
	if !f.json {
		c.noteColumns(verdicts[0].Task)
	}
	if f.Comparing {
		confine(f.Limits)
		defer confineGarbage(f.Limits)()
		if err := f.Compare(c.interruptible(), c.listener(), verdicts); err != nil {
			return err
		}
	}
	write, tallied := flow.Verdict.WriteText, f.Comparing && len(verdicts) > 1
	if f.json {
		write = flow.Verdict.WriteJSON
	}
	code := c.report(c.write(func(w io.Writer) error {
		for _, v := range verdicts {
			if err := write(v, w); err != nil {
				return err
			}
		}
		if !tallied || f.json {
			return nil
		}
		_, err := fmt.Fprintln(w, flow.Tally(verdicts))
		return err
	}))
	if tallied && f.json { // whose lines are all schedules
		c.note("%s", flow.Tally(verdicts))
	}
	switch {
	case slices.ContainsFunc(verdicts, flow.Verdict.Faulty):
		return max(code, exitFault)
	case slices.ContainsFunc(verdicts, flow.Verdict.Planless):
		return cmp.Or(code, exitNoPlan)
	}
	return code
}
