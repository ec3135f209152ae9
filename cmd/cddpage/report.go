package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/chart"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// maxDrawnJobs is the longest plan that the viewer takes in without holding up the page.
const maxDrawnJobs = 100_000

// ending says how a solve's worker ended. It is empty while the solve runs.
type ending string

const (
	finished    ending = "finished"
	stopped     ending = "stopped"
	outOfMemory ending = "memory"
	crashed     ending = "crashed"
	refused     ending = "refused" // the solver returned an error, so nothing that it said stands
)

type reportArgs struct {
	Standing packedStanding // empty if there is no news
	Seconds  float64        // since the solve began
	End      ending
	Cause    string
}

// report is what the page shows of a solve.
type report struct {
	State    string          `json:"state"` // solving, proved or unproved
	Head     string          `json:"head"`
	Badge    string          `json:"badge"`
	More     string          `json:"more"`
	Seconds  float64         `json:"seconds"` // that the solver took
	Warnings []string        `json:"warnings,omitempty"`
	Chart    json.RawMessage `json:"chart,omitempty"`
	TooLong  bool            `json:"tooLong"`
	Promises int             `json:"promises"` // how many other due dates to solve for
}

// report takes a solve's latest standing and plan, either of which may be missing.
func (d *desk) report(args reportArgs, plan []byte) (report, []byte, error) {
	if args.End == refused {
		return report{}, nil, errors.New(args.Cause)
	}
	if err := d.take(args, plan); err != nil {
		return report{}, nil, err
	}
	s := &d.solved
	if s.Planless() {
		return d.reportNoPlan(args)
	} else if s.Schedule == nil && args.End != "" {
		return report{}, nil, errors.New(whyEnded(args, s.StopReason) + " It had found no plan yet.")
	} else if s.Schedule == nil {
		return report{State: "solving", Head: "Looking for a plan…"}, nil, nil
	}

	list := &flow.ChartLists([]flow.Solved{*s})[0]
	r := d.word(args, list.Results[0].Units)
	if r.TooLong = len(s.Jobs) > maxDrawnJobs; !r.TooLong && (len(plan) > 0 || args.End != "") {
		var err error
		if r.Chart, err = chart.Data(list, 0); err != nil {
			return report{}, nil, err
		}
	}
	if args.End != "" {
		r.Warnings, d.earlier = d.standing.Warnings, list.Results[0].Units.Amount(s.Objective)
	}
	if args.End == finished {
		d.curve = promises(*s)
		r.Promises = len(d.curve)
	}
	return r, nil, nil
}

// take checks the plan afresh. Only a solve that finished can make it optimal.
func (d *desk) take(args reportArgs, packed []byte) (err error) {
	if d.solved.Shop == nil {
		return errNoSheet
	}
	if args.Standing != "" {
		if d.standing, err = args.Standing.unpack(); err != nil {
			return err
		}
	}
	if options, err := optionsFor(d.flags, solveArgs{}); err == nil {
		d.solved, _ = d.solved.Task.Solved(d.solved.FactoryResult, options) // the plan to come is checked below
	}
	plan, cost, result := d.solved.Plan(), d.solved.Objective, d.standing.result()
	if len(packed) > 0 {
		if plan, err = unpackPlan(packed, len(d.solved.Jobs)); err != nil {
			return err
		}
		account, err := verify.NewFactoryChecker(d.solved.Factory.Factory).Account(plan)
		if err != nil {
			return fmt.Errorf("%w: %w", solver.ErrInternal, err)
		}
		if cost = account.Costs.Total(); account.Overrun > 0 {
			d.solved.Nearest, d.solved.Overrun, plan = plan, account.Overrun, problem.Plan{}
		}
	}
	if args.End == finished && plan.Schedule == nil && (result.Status == solver.Infeasible || result.Status == solver.Unknown) {
		d.solved.ShopResult, d.solved.Conflict = solver.ShopResult{Result: result}, d.standing.Conflict
		return nil
	}
	if plan.Schedule != nil && (result.Bound > cost || args.End == finished && result.Objective != cost) {
		return fmt.Errorf("%w: the solver's cost or bound does not fit its plan", solver.ErrInternal)
	}
	result.Schedule, result.Objective = plan.Schedule, cost
	if args.End != finished {
		result.Status, result.Elapsed = "", time.Duration(args.Seconds*float64(time.Second))
	}
	switch args.End {
	case stopped:
		result.Status, result.StopReason = solver.Feasible, solver.Interrupted
	case outOfMemory, crashed:
		result.Status, result.StopReason = solver.Feasible, solver.GaveUp
	}
	d.solved.ShopResult = solver.ShopResult{Result: result, Machines: plan.Machines}
	return nil
}

// reportNoPlan shows the nearest plan in place of one.
func (d *desk) reportNoPlan(args reportArgs) (r report, _ []byte, err error) {
	s := &d.solved
	r = report{State: "unproved", Head: "No plan exists", Badge: "Infeasible", More: s.ConflictText(), Seconds: s.Elapsed.Seconds(), Warnings: d.standing.Warnings}
	if s.Status == solver.Unknown {
		r.Head, r.Badge, r.More = "No plan was found", "Unknown", whyEnded(args, s.StopReason)
	}
	if r.TooLong = len(s.Jobs) > maxDrawnJobs; s.Overrun > 0 {
		r.More += fmt.Sprintf(" The nearest schedule misses %s by %s in all.", s.Limits(), s.Span(s.Overrun))
	}
	if !r.TooLong {
		r.Chart, err = chart.Data(&flow.ChartLists([]flow.Solved{*s})[0], 0)
	}
	return r, nil, err
}

func (d *desk) word(args reportArgs, units chart.Units) report {
	s := &d.solved
	r := report{State: "unproved", Head: "Total cost " + units.Cost(s.Objective, s.Bound), Badge: "Not proved", Seconds: s.Elapsed.Seconds()}
	gap := fmt.Sprintf("No plan costs less than %s, so the gap is %s.", units.Cost(s.Bound, s.Objective), termtext.Percent(s.Gap()))
	if s.Bound == 0 && s.Objective > 0 {
		gap = "There is no bound yet on how cheap a plan can be, so the gap is 100%."
	}
	switch {
	case args.End == "":
		r.State, r.Badge = "solving", "Best so far"
		r.More = fmt.Sprintf("%s Searching for %.0f s.", gap, args.Seconds)
		return r
	case s.Status == solver.Optimal:
		r.State, r.Badge, r.More = "proved", "Proved optimal", "No plan is cheaper."
	default:
		r.More = whyEnded(args, s.StopReason) + " This is the best plan that it found. " + gap
	}
	r.More = strings.TrimSpace(change(d.earlier, units.Amount(s.Objective), units) + " " + r.More)
	return r
}

func whyEnded(args reportArgs, reason solver.StopReason) string {
	switch {
	case args.End == stopped:
		return "You stopped the search."
	case args.End == outOfMemory:
		return "The search ran out of memory."
	case args.End == crashed:
		return "The search broke off (" + args.Cause + ")."
	case reason == solver.GaveUp:
		return "A proof would take more memory than the page has, or another method."
	}
	return "The search ended early (" + flow.StopCause(reason) + ")."
}

func change(before, now *big.Rat, units chart.Units) string {
	if before == nil {
		return ""
	}
	difference := new(big.Rat).Sub(now, before)
	direction := map[int]string{-1: "less", 1: "more"}[difference.Sign()]
	if direction == "" {
		return "The same cost as before."
	}
	return fmt.Sprintf("%s %s than before (%s).", units.Price(difference.Abs(difference)), direction, units.Price(before))
}
