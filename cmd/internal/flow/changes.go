package flow

import (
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
