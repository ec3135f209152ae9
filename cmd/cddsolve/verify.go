package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

func verifyCommand() command {
	return command{
		name:     "verify",
		operands: "JOBS SCHEDULE",
		summary:  "Check a schedule from any program",
		details: "SCHEDULE holds start times or a bare order, by name or by position, with or without a claimed cost.\n" +
			"A fault exits with 1.",
		examples: []string{
			"Check a saved result\ncddsolve --output plan.csv examples/jobs.csv && cddsolve verify examples/jobs.csv plan.csv",
			"Prove it optimal without trusting the solver\ncddsolve -o plan.json --certificate plan.cert examples/jobs.csv && cddsolve verify --certificate plan.cert examples/jobs.csv plan.json",
			"What does it cost to run the jobs as listed?\necho 1 2 3 4 5 6 7 8 | cddsolve verify --compare examples/jobs.csv -",
		},
		define: func(flags *pflag.FlagSet) action {
			f := new(verifyFlags)
			f.input.define(flags)
			defineReading(flags, &f.reading, "schedule-", " of SCHEDULE")
			flags.Var(one(&f.reading.JobIDs, "HOW", among("way to name jobs", format.ByName, format.FromZero, format.FromOne)),
				"job-ids", "how SCHEDULE refers to jobs: name, from0 or from1")
			flags.BoolVar(&f.compare, "compare", false, "also solve, and give the distance to the optimum")
			flags.Var(one(&f.certificate, "FILE", parsePath), "certificate", "also check this proof of a lower bound, or those in this folder")
			f.limits.define(flags)
			flags.BoolVar(&f.json, "json", false, "print one JSON object for each schedule")
			return f.run
		},
	}
}

type verifyFlags struct {
	input         inputFlags
	reading       format.Options
	limits        limitFlags
	certificate   string
	compare, json bool
}

// verdict is what verify found out about one schedule.
type verdict struct {
	task
	placed    *format.Placement
	feasible  bool
	cost      problem.Cost // if feasible
	faults    []string
	best      *solver.Result  // under --compare
	certified *format.Decimal // the bound that a certificate proves
}

func (f *verifyFlags) run(c *console, paths []string) error {
	if len(paths) != 2 {
		return errors.New("verify takes two files: the jobs, and then the schedule (see cddsolve help verify)")
	}
	if err := checkInputs(append([]string{f.certificate}, paths...)); err != nil {
		return err
	}
	pairs, err := f.readPairs(c, paths[0], paths[1])
	if err != nil {
		return err
	}
	verdicts := make([]verdict, len(pairs))
	for i, pair := range pairs {
		if verdicts[i], err = judge(c, pair); err != nil {
			return err
		}
		if f.certificate != "" && verdicts[i].feasible {
			if err := verdicts[i].certify(f.certificate, pair, f.limits.Options); err != nil {
				return err
			}
		}
	}
	if f.compare {
		if err := f.compareAll(c, verdicts); err != nil {
			return err
		}
	} else if f.certificate == "" && slices.ContainsFunc(pairs, pair.claimsABound) {
		c.note("a claimed bound or optimum is checked only with --compare or --certificate")
	}
	code := c.report(c.write(func(w io.Writer) error {
		for _, v := range verdicts {
			if err := f.write(w, v, len(verdicts) > 1); err != nil {
				return err
			}
		}
		return nil
	}))
	if slices.ContainsFunc(verdicts, func(v verdict) bool { return len(v.faults) > 0 }) {
		return max(code, exitFault)
	}
	return code
}

func judge(c *console, p pair) (verdict, error) {
	placed, err := p.solution.Place(p.Instance)
	if err != nil {
		return verdict{}, err
	}
	for _, note := range placed.Notes {
		c.note("%v", note)
	}
	v := verdict{task: p.task, placed: placed, faults: placed.Faults}
	v.Instance = placed.Instance
	v.cost, err = verify.Schedule(&v.Instance.Instance, placed.Schedule)
	if infeasible, ok := errors.AsType[*verify.InfeasibleError](err); ok {
		for _, fault := range infeasible.Faults {
			v.faults = append(v.faults, fault.Message+v.timesOf(fault))
		}
		if infeasible.Omitted > 0 {
			v.faults = append(v.faults, fmt.Sprintf("and %d more", infeasible.Omitted))
		}
	} else if err != nil {
		return verdict{}, err
	}
	if v.feasible = len(v.faults) == 0; v.feasible {
		v.faults = placed.FalseClaims(v.cost)
	}
	return v, nil
}

// timesOf gives the times of an overlap, which tell a real one from another program's rounding.
func (v verdict) timesOf(fault verify.Fault) string {
	if fault.Kind != verify.Overlap {
		return ""
	}
	start := func(job int) problem.Time {
		first := problem.Time(math.MaxInt64) // of a repeated job, only the first run counts
		for _, slot := range v.placed.Schedule {
			if slot.Job == job {
				first = min(first, slot.Start)
			}
		}
		return first
	}
	later, earlier := fault.Jobs[0], fault.Jobs[1]
	return fmt.Sprintf(" (%v against %v)", v.Scale.Time(start(later)), v.Scale.Time(start(earlier)+v.Jobs[earlier].Length))
}

// compareAll solves the instance of each feasible schedule.
func (f *verifyFlags) compareAll(c *console, verdicts []verdict) error {
	f.limits.confine()
	options, err := catalog.Settings{}.Apply(catalog.Portfolio, f.limits.Options)
	if err != nil {
		return err
	}
	var (
		tasks    []task
		compared []*verdict
	)
	for i := range verdicts {
		if v := &verdicts[i]; v.feasible {
			tasks, compared = append(tasks, v.task), append(compared, v)
		}
	}
	return runTasks(c.interruptible(), c, tasks, options, false, func(index int, result solver.Result, err error) error {
		v := compared[index]
		if err == nil && result.Bound > v.cost {
			err = fmt.Errorf("%w: our bound %v lies above this schedule's cost %v", solver.ErrInternal, v.Scale.Cost(result.Bound), v.Scale.Cost(v.cost))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", v.title(), err)
		}
		result.Schedule, result.Objective = nil, min(result.Objective, v.cost)
		v.best = &result
		v.faults = append(v.faults, v.placed.RefutedBy(v.Scale.Cost(v.cost), v.Scale.Cost(result.Objective))...)
		return nil
	})
}

func (f *verifyFlags) write(w io.Writer, v verdict, oneOfSeveral bool) error {
	if f.json {
		return json.NewEncoder(w).Encode(v.record(oneOfSeveral, f.certificate != ""))
	}
	var text strings.Builder
	if oneOfSeveral {
		text.WriteString(termtext.Safe(v.title()) + ": ")
	}
	switch {
	case !v.feasible:
		text.WriteString("Not feasible:\n")
	case len(v.faults) > 0:
		fmt.Fprintf(&text, "Feasible, with cost %v, but a claim about it fails:\n", v.Scale.Cost(v.cost))
	default:
		fmt.Fprintf(&text, "Feasible, with cost %v.\n", v.Scale.Cost(v.cost))
	}
	for _, fault := range v.faults {
		fmt.Fprintf(&text, "  - %s\n", termtext.Safe(fault))
	}
	if v.certified != nil && len(v.faults) == 0 {
		text.WriteString(v.certification() + "\n")
	}
	if v.best != nil {
		text.WriteString(v.comparison() + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (v verdict) comparison() string {
	cost, best, bound := v.Scale.Cost, v.best.Objective, v.best.Bound
	switch {
	case bound == v.cost:
		return "It is optimal."
	case bound < best:
		return fmt.Sprintf("The optimum lies between %v and %v (%s), so this schedule costs %v to %v more.",
			cost(bound), cost(best), stopCause(v.best.StopReason), cost(v.cost-best), cost(v.cost-bound))
	case best == 0:
		return fmt.Sprintf("The optimum is 0, so this schedule costs %v more.", cost(v.cost))
	}
	return fmt.Sprintf("The optimum is %v, so this schedule costs %v more (%s).",
		cost(best), cost(v.cost-best), termtext.Percent(float64(v.cost-best)/float64(best)))
}

// verdictRecord is a verdict as JSON.
type verdictRecord struct {
	Instance  int             `json:"instance,omitempty"`
	DueDate   *format.Decimal `json:"due_date,omitempty"`
	Feasible  bool            `json:"feasible"`
	Objective *format.Decimal `json:"objective,omitempty"`
	Optimal   *bool           `json:"optimal,omitempty"`
	Optimum   *format.Decimal `json:"optimum,omitempty"`
	Excess    *format.Decimal `json:"excess,omitempty"`
	BestFound *format.Decimal `json:"best_found,omitempty"`
	Bound     *format.Decimal `json:"bound,omitempty"`
	Faults    []string        `json:"faults,omitempty"`
}

func (v verdict) record(oneOfSeveral, certifying bool) verdictRecord {
	cost := func(c problem.Cost) *format.Decimal { return new(v.Scale.Cost(c)) }
	record := verdictRecord{Feasible: v.feasible}
	if oneOfSeveral {
		record.Instance, record.DueDate = v.source.number, new(v.dueDate())
	}
	if v.feasible {
		record.Objective = cost(v.cost)
	}
	if v.best != nil && v.best.Bound == v.best.Objective {
		record.Optimum, record.Excess = cost(v.best.Objective), cost(v.cost-v.best.Objective)
	} else if v.best != nil {
		record.BestFound, record.Bound = cost(v.best.Objective), cost(v.best.Bound)
	}
	if certifying {
		record.Optimal, record.Bound = new(v.certifiedOptimal()), cmp.Or(v.certified, record.Bound)
	}
	for _, fault := range v.faults {
		record.Faults = append(record.Faults, termtext.Safe(fault))
	}
	return record
}
