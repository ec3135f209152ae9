package solver

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// reduction is the instance that methods see: without jobs of length 0, and with a due date of at most P. Neither
// changes the optimum, since the former cost nothing at the due date, and no gapless schedule needs more room than P.
type reduction struct {
	instance *problem.Instance
	original *problem.Instance
	kept     []int // the original index of each job; nil when all are kept
}

func reduce(in *problem.Instance) reduction {
	r := reduction{instance: &problem.Instance{Jobs: in.Jobs, DueDate: min(in.DueDate, in.TotalLength())}, original: in}
	if !slices.ContainsFunc(in.Jobs, func(job problem.Job) bool { return job.Length == 0 }) {
		return r
	}
	r.instance.Jobs, r.kept = nil, []int{}
	for j, job := range in.Jobs {
		if job.Length > 0 {
			r.instance.Jobs, r.kept = append(r.instance.Jobs, job), append(r.kept, j)
		}
	}
	return r
}

// restore turns a schedule of the reduced instance, in place, into a sorted one of the original at the same cost.
func (r reduction) restore(schedule problem.Schedule) problem.Schedule {
	byStart := func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) }
	if !slices.IsSortedFunc(schedule, byStart) {
		slices.SortFunc(schedule, byStart)
	}
	due := r.original.DueDate
	for i := range schedule {
		schedule[i].Start += due - r.instance.DueDate
		if r.kept != nil {
			schedule[i].Job = r.kept[schedule[i].Job]
		}
	}
	if r.kept == nil {
		return schedule
	}
	var instant problem.Schedule
	for j, job := range r.original.Jobs {
		if job.Length == 0 {
			instant = append(instant, problem.Slot{Job: j, Start: due})
		}
	}
	at, _ := slices.BinarySearchFunc(schedule, problem.Slot{Start: due}, byStart)
	return slices.Insert(schedule, at, instant...)
}
