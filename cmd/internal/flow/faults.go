package flow

import (
	"fmt"
	"math"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// furtherFaults words what package verify found. It leaves out each job on a machine that the shop lacks, since the
// reader has reported that machine already, and by its name.
func (v Verdict) furtherFaults(infeasible *verify.InfeasibleError) (faults []string) {
	plan, reported := v.placed.Plan, map[int]bool{}
	for _, slot := range plan.Schedule {
		if len(v.placed.Faults) > 0 && int(plan.MachineOf(slot.Job)) >= v.MachineCount() {
			reported[slot.Job] = true
		}
	}
	for _, fault := range infeasible.Faults {
		if fault.Kind != verify.UnknownMachine || len(reported) == 0 {
			faults = append(faults, fault.Message+v.timesOf(fault))
		}
	}
	if more := len(infeasible.Faults) + infeasible.Omitted - len(reported) - len(faults); more > 0 {
		faults = append(faults, fmt.Sprintf("and %d more", more))
	}
	return faults
}

// timesOf gives the times behind a fault, which tell a real one from another program's rounding.
func (v Verdict) timesOf(fault verify.Fault) string {
	switch fault.Kind {
	case verify.Overlap:
		later, earlier := v.runOf(fault.Jobs[0]), v.runOf(fault.Jobs[1])
		return fmt.Sprintf(" (%s against %s)", v.StartAt(later.From), v.EndAt(earlier.To))
	case verify.BeforeRelease:
		return fmt.Sprintf(" (%s against %s)", v.StartAt(v.runOf(fault.Jobs[0]).From), v.StartAt(v.Release(fault.Jobs[0])))
	case verify.InPause:
		return fmt.Sprintf(" (at %s)", v.StartAt(v.runOf(fault.Jobs[0]).From))
	case verify.ShortChangeover:
		return v.changeoverTimes(fault.Jobs)
	case verify.BeforePredecessor:
		var wait problem.Time
		for _, before := range v.Factory.Predecessors(fault.Jobs[0]) {
			if before.Job == fault.Jobs[1] {
				wait = max(wait, before.Wait)
			}
		}
		return fmt.Sprintf(" (%s against %s)", v.StartAt(v.runOf(fault.Jobs[0]).From), v.EndAt(v.runOf(fault.Jobs[1]).To+wait))
	case verify.AfterDeadline:
		deadline, _ := v.Factory.Deadline(fault.Jobs[0])
		return fmt.Sprintf(" (%s against %s)", v.EndAt(v.runOf(fault.Jobs[0]).To), v.Window(problem.At(deadline)))
	case verify.OffPin:
		pin, _ := v.Factory.Pin(fault.Jobs[0])
		return fmt.Sprintf(" (%s against %s)", v.StartAt(v.runOf(fault.Jobs[0]).From), v.StartAt(pin))
	case verify.InBreak:
		run, machine := v.runOf(fault.Jobs[0]), v.placed.Plan.MachineOf(fault.Jobs[0])
		var hit []string
		for _, b := range v.Breaks {
			if b.Stops(machine) && b.From < run.To && run.From < b.To {
				hit = append(hit, v.StartAt(b.From)+".."+v.EndAt(b.To))
			}
		}
		return fmt.Sprintf(" (%s..%s against %s)", v.StartAt(run.From), v.EndAt(run.To), strings.Join(hit[:min(len(hit), 3)], " and "))
	}
	return ""
}

// changeoverTimes takes a job, and the one before it on its machine if there is one.
func (v Verdict) changeoverTimes(jobs []int) string {
	m := v.placed.Plan.MachineOf(jobs[0])
	from, free := v.Factory.Mounted(m), problem.Time(0)
	if len(jobs) > 1 {
		from, free = v.Factory.Family(jobs[1]), v.runOf(jobs[1]).To
	}
	needed, _ := v.Factory.Changeover(m, from, v.Factory.Family(jobs[0]))
	return fmt.Sprintf(" (it needs %s of open time from %s to %s)", v.Span(needed), v.EndAt(free), v.StartAt(v.runOf(jobs[0]).From))
}

// runOf returns when a job runs. Of a repeated job, only the first run counts.
func (v Verdict) runOf(job int) problem.Window {
	start := problem.Time(math.MaxInt64)
	for _, slot := range v.placed.Plan.Schedule {
		if slot.Job == job {
			start = min(start, slot.Start)
		}
	}
	return problem.Window{From: start, To: v.checker.End(job, v.placed.Plan.MachineOf(job), start)}
}
