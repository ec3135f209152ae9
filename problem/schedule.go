package problem

import "errors"

// Slot places one job.
type Slot struct {
	Job   int // index in Instance.Jobs
	Start Time
}

// Schedule holds one Slot for each job. Schedules from the solver are in order of start time.
type Schedule []Slot

// Outcome is what a Slot means for its job.
type Outcome struct {
	End, Earliness, Tardiness Time
	Cost                      Cost
}

// ErrOverflow says that a schedule lies so far from the due date that its cost reaches CostLimit.
var ErrOverflow = errors.New("the schedule's cost reaches the limit of 2^62")

// Outcome evaluates one slot of a schedule that Cost accepts.
func (in *Instance) Outcome(slot Slot) Outcome { return in.Shop().Outcome(slot, 0) }

// Cost returns the exact cost of the slots, whose jobs must exist and start at 0 or later. Package verify checks
// feasibility.
func (in *Instance) Cost(schedule Schedule) (Cost, error) {
	return in.Shop().Cost(Plan{Schedule: schedule})
}

// Sequence runs the jobs in the given order without gaps, from start on.
func (in *Instance) Sequence(order []int, start Time) Schedule {
	schedule := make(Schedule, len(order))
	for k, j := range order {
		schedule[k] = Slot{Job: j, Start: start}
		start += in.Jobs[j].Length
	}
	return schedule
}

// BestStart returns the start time at which Sequence(order, start) costs least.
func (in *Instance) BestStart(order []int) Time {
	// Begin with every job tardy, and move one job at a time before the due date while that pays.
	var gain Weight
	for _, j := range order {
		gain += in.Jobs[j].Beta
	}
	start := in.DueDate
	for _, j := range order {
		if gain <= 0 || start == 0 {
			break
		}
		job := &in.Jobs[j]
		start = max(0, start-job.Length)
		gain -= job.Alpha + job.Beta
	}
	return start
}
