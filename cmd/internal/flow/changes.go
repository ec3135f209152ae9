package flow

import (
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// placements returns where the plan had each of so many jobs. One that it lacks is nil.
func (p *Previous) placements(jobs int) []*problem.Placement {
	all := make([]*problem.Placement, jobs)
	for _, slot := range p.Plan.Schedule {
		all[slot.Job] = &problem.Placement{Machine: p.Plan.MachineOf(slot.Job), Start: slot.Start}
	}
	for _, j := range p.Stranded {
		all[j] = &problem.Placement{Machine: problem.AllMachines}
	}
	return all
}

func (p *Previous) newJobs(jobs int) (fresh []int) {
	for j, at := range p.placements(jobs) {
		if at == nil {
			fresh = append(fresh, j)
		}
	}
	return fresh
}

// Changes returns how the plan differs from the previous one, in order of time, or nil if either is missing. A job that is
// under way has not moved, and neither has a milestone, which only follows the work.
func (s Solved) Changes() *format.Changes {
	if s.Previous == nil || s.Planless() {
		return nil
	}
	plan, before, changes := s.Plan(), s.Previous.placements(len(s.Jobs)), &format.Changes{Gone: s.Previous.Gone}
	for _, slot := range plan.Schedule {
		j, now := slot.Job, problem.Placement{Machine: plan.MachineOf(slot.Job), Start: slot.Start}
		_, priced := s.Factory.Previous(j)
		switch from := before[j]; {
		case from == nil:
			changes.New = append(changes.New, j)
		case *from == now, s.Length(j, now.Machine) == 0 && !priced, s.isUnderWay(j, *from) && from.Machine == now.Machine:
		default:
			changes.Moved = append(changes.Moved, format.Move{Job: j, From: *from, To: now})
		}
	}
	return changes
}

// isUnderWay reports whether a job was to start before time 0, and has a fixed start that is not just frozen.
func (t Task) isUnderWay(j int, previous problem.Placement) bool {
	_, pinned := t.Factory.Pin(j)
	return pinned && previous.Start < 0 && !t.Previous.slid[j]
}

// ChangeCounts sums up some changes, and is "" for nil.
func (s Solved) ChangeCounts(changes *format.Changes) string {
	if changes == nil {
		return ""
	}
	switched := 0
	for _, move := range changes.Moved {
		if move.From.Machine != move.To.Machine {
			switched++
		}
	}
	var parts []string
	for i, count := range []int{switched, len(changes.Moved) - switched, len(changes.New), len(changes.Gone)} {
		if count > 0 {
			parts = append(parts, s.Figure(strconv.Itoa(count))+[...]string{" on another machine", " at another time", " new", " gone"}[i])
		}
	}
	if parts == nil {
		return "none"
	}
	return strings.Join(parts, ", ") + "; " + s.Figure(strconv.Itoa(len(s.Jobs)-len(changes.Moved)-len(changes.New))) + " as before"
}

// Change is one job's, in words.
type Change struct {
	Job                    int // or -1 if it is gone
	Name, Was, Now, Remark string
}

// ChangesInWords returns the first of the new jobs, of those that moved, and of those that are gone.
func (s Solved) ChangesInWords(changes *format.Changes, most int) (words []Change) {
	now := (&Previous{Plan: s.Plan()}).placements(len(s.Jobs))
	room := func(count int) int { return min(count, most-len(words)) }
	for _, j := range changes.New[:room(len(changes.New))] {
		words = append(words, Change{j, s.Label(j), "", s.place(*now[j]), "new"})
	}
	for _, move := range changes.Moved[:room(len(changes.Moved))] {
		words = append(words, Change{move.Job, s.Label(move.Job), s.place(move.From), s.place(move.To), s.moveRemark(move)})
	}
	for _, name := range changes.Gone[:room(len(changes.Gone))] {
		words = append(words, Change{-1, name, "", "", "gone"})
	}
	return words
}

func (t Task) place(at problem.Placement) string {
	switch {
	case at.Machine == problem.AllMachines:
		return "on a machine that is gone"
	case t.MachineCount() == 1:
		return t.StartAt(at.Start)
	case len(t.MachineNames) == 0:
		return t.StartAt(at.Start) + " on machine " + t.MachineLabel(at.Machine)
	}
	return t.StartAt(at.Start) + " on " + t.MachineLabel(at.Machine)
}

func (t Task) moveRemark(move format.Move) string {
	var parts []string
	if move.From.Machine != move.To.Machine {
		parts = append(parts, "another machine")
	}
	switch shift := move.To.Start - move.From.Start; {
	case move.From.Machine == problem.AllMachines:
	case shift > 0:
		parts = append(parts, t.Duration(shift)+" later")
	case shift < 0:
		parts = append(parts, t.Duration(-shift)+" earlier")
	}
	return strings.Join(parts, ", ")
}
