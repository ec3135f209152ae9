package problem

import "math/bits"

// Plan is a schedule for a Shop: when each job starts, and on which machine.
type Plan struct {
	Schedule Schedule
	// Machines gives the machine of each job, by its index in Shop.Jobs. If it is empty, all run on the first.
	Machines []Machine
}

// MachineOf returns the machine that runs job j.
func (p Plan) MachineOf(j int) Machine {
	if len(p.Machines) == 0 {
		return 0
	}
	return p.Machines[j]
}

// Outcome evaluates one slot, on its machine, of a plan that Cost accepts.
func (s *Shop) Outcome(slot Slot, m Machine) Outcome {
	job, due := &s.Jobs[slot.Job], s.DueOf(slot.Job)
	end := slot.Start + s.Length(slot.Job, m)
	if end <= due.To {
		early := max(due.From-end, 0)
		return Outcome{End: end, Earliness: early, Cost: Cost(job.Alpha) * Cost(early)}
	}
	return Outcome{End: end, Tardiness: end - due.To, Cost: Cost(job.Beta) * Cost(end-due.To)}
}

// Cost returns the exact cost of a plan whose jobs exist, start at 0 or later, and are on machines that can run them.
// Package verify checks feasibility.
func (s *Shop) Cost(plan Plan) (Cost, error) {
	var total uint64
	for _, slot := range plan.Schedule {
		job, due := &s.Jobs[slot.Job], s.DueOf(slot.Job)
		end := slot.Start + s.Length(slot.Job, plan.MachineOf(slot.Job))
		var high, low uint64
		if end < due.From {
			high, low = bits.Mul64(uint64(job.Alpha), uint64(due.From-end))
		} else if end > due.To {
			high, low = bits.Mul64(uint64(job.Beta), uint64(end)-uint64(due.To))
		}
		if end < 0 || high != 0 || low >= uint64(CostLimit)-total {
			return 0, ErrOverflow
		}
		total += low
	}
	return Cost(total), nil
}
