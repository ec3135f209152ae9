package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// timing says how a job's end lies to its due date. Its values are also class names in the style sheet and the viewer.
type timing string

const (
	early  timing = "early"
	onTime timing = "on-time"
	late   timing = "late"
	// Only a factory has jobs with no due date, and only the nearest to a plan misses a deadline or a pin.
	undated timing = "undated"
	missed  timing = "missed"
)

var (
	dueTimings = [...]timing{early, onTime, late}
	timings    = [...]timing{early, onTime, late, undated, missed}
)

// placed is one job of a plan, ready to draw.
type placed struct {
	problem.Slot
	problem.Outcome
	machine problem.Machine
	undated bool
	order   int                // from 0, in rows that go by order
	ruled   *verify.JobAccount // nil in a mere shop
}

func (p placed) timing() timing {
	switch {
	case p.overrun() > 0:
		return missed
	case p.undated:
		return undated
	case p.Earliness > 0:
		return early
	case p.Tardiness > 0:
		return late
	}
	return onTime
}

// view is one result, laid out in time.
type view struct {
	*Result
	title     string
	jobs      []placed // by machine, and then by start
	dearest   problem.Cost
	due       problem.Window // if common
	common    bool
	from, to  problem.Time // what the axis covers
	calendar  calendar
	linkCount int                       // of predecessors
	pauses    [][]problem.Window        // on the axis: those of all machines, and then each one's own
	flagged   map[flag]map[int]bool     // by job
	movedFrom map[int]problem.Placement // by job
}

func newView(list *List, index int) *view {
	v := &view{Result: &list.Results[index], title: termtext.Safe(list.Title), dearest: 1}
	plan := problem.Plan{Schedule: v.Schedule, Machines: v.Machines}
	v.jobs = make([]placed, len(v.Schedule))
	for i, slot := range v.Schedule {
		machine := plan.MachineOf(slot.Job)
		v.jobs[i] = v.place(slot, machine)
		v.dearest = max(v.dearest, v.jobs[i].Cost)
	}
	slices.SortStableFunc(v.jobs, func(a, b placed) int {
		return cmp.Or(cmp.Compare(a.machine, b.machine), cmp.Compare(a.Start, b.Start))
	})
	v.due, v.common = v.commonDue()
	v.from, v.to = v.span()
	v.calendar = newCalendar(v.Units.Clock, v.from, v.to)
	v.pauses, v.linkCount = v.mergePauses(), v.countLinks()
	v.flagJobs()
	return v
}

// span returns the times that the axis covers: the plan, the due dates, and time 0 unless it is far off. A job's own
// due date that would squeeze the plan stays outside.
func (v *view) span() (from, to problem.Time) {
	from, to = max(v.due.To, 0), max(v.due.From, 0)
	if !v.common && len(v.jobs) > 0 {
		from, to = v.jobs[0].Start, v.jobs[0].End
	}
	for _, job := range v.jobs {
		from, to = min(from, job.begin()), max(to, job.End)
	}
	first, last, reach := from, to, (to-from)/2
	for _, job := range v.jobs {
		due := v.Shop.DueOf(job.Job)
		for _, date := range [...]problem.Time{due.From, due.To} {
			if !job.undated && date >= max(first-reach, 0) && date-last <= reach {
				from, to = min(from, date), max(to, date)
			}
		}
	}
	if from <= (to-from)/2 {
		from = 0
	}
	return from, max(to, from+1)
}

// lanes returns the jobs of each machine.
func (v *view) lanes() [][]placed {
	lanes, rest := make([][]placed, v.Shop.MachineCount()), v.jobs
	for m := range lanes {
		count, _ := slices.BinarySearchFunc(rest, problem.Machine(m+1), func(job placed, next problem.Machine) int {
			return cmp.Compare(job.machine, next)
		})
		lanes[m], rest = rest[:count], rest[count:]
	}
	return lanes
}

func (v *view) inRows() bool   { return len(v.jobs) <= maxRows }
func (v *view) hasLanes() bool { return v.Shop.MachineCount() > 1 || len(v.jobs) > blockRows }

// straddles reports whether a job runs across the due date of a shop that has one machine and one date.
func (v *view) straddles(job placed) bool {
	return v.common && v.due.From == v.due.To && v.Shop.MachineCount() == 1 && job.Start < v.due.To && job.End > v.due.To
}

func (v *view) name(job placed) string { return termtext.Safe(v.Shop.Label(job.Job)) }

func (v *view) machineName(m problem.Machine) string {
	switch {
	case int(m) < len(v.Shop.MachineNames) && strings.Trim(v.Shop.MachineNames[m], "0123456789") != "":
		return termtext.Safe(v.Shop.MachineNames[m])
	case v.Shop.MachineCount() == 1:
		return "Machine"
	}
	return "Machine " + v.Shop.MachineLabel(m)
}

// details is a job's tooltip.
func (v *view) details(job placed) string {
	u, text := v.Units, "Job "+v.name(job)
	if v.Shop.MachineCount() > 1 {
		text += " on " + v.machineName(job.machine)
	}
	text += ": " + u.start(job.Start) + " to " + u.end(job.End)
	if release := v.Shop.Release(job.Job); release > 0 {
		text += ", released " + u.start(release)
	}
	if !v.common && !job.undated {
		text += ", due " + u.window(v.Shop.DueOf(job.Job))
	}
	more := strings.Join(append([]string{v.ruleDetails(job)}, v.flagTexts(job)...), ", ")
	switch {
	case job.undated:
		return text + more
	case job.Earliness > 0:
		text += ", " + u.length(job.Earliness) + " early"
	case job.Tardiness > 0:
		text += ", " + u.length(job.Tardiness) + " late"
	default:
		text += ", on time"
	}
	return text + ", cost " + u.Cost(job.Cost) + more
}

func (v *view) headline() string {
	switch v.Status {
	case solver.Infeasible:
		return "No plan exists"
	case solver.Unknown:
		return "No plan was found"
	}
	return "Total cost " + v.Units.Cost(v.Objective, v.Bound)
}

// dueText names the common due date or window.
func (v *view) dueText() string {
	if v.due.From == v.due.To && v.Units.Clock == nil {
		return "Due date " + v.Units.window(v.due)
	}
	return "Due " + v.Units.window(v.due)
}

func (v *view) subtitle() string {
	parts := []string{termtext.Truncate(v.title, 50), termtext.Count(len(v.jobs), "job")}
	if count := v.Shop.MachineCount(); count > 1 {
		parts[1] += " on " + termtext.Count(count, "machine")
	}
	if clock := v.Units.Clock; clock != nil && clock.Dated() {
		parts = append(parts, "from "+clock.Start(0).Format("Mon 2 Jan 2006 15:04"))
	}
	if v.common {
		parts = append(parts, "d"+v.dueText()[1:])
	}
	return strings.Join(parts, " · ")
}

func (r *Result) verdict() string {
	switch r.Status {
	case solver.Optimal:
		return "Proved optimal"
	case solver.Infeasible:
		return "Proved infeasible"
	case solver.Unknown:
		return "Unknown: the search ended first"
	}
	return fmt.Sprintf("Not proved: bound %s, gap %s", r.Units.shortCost(r.Bound, r.Objective), termtext.Percent(r.Gap()))
}
