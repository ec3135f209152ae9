package search

import (
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// The F2 check may take f2Budget, and f2BudgetPerJob for each job, before it makes way for the race.
const (
	f2Budget       = 300_000_000
	f2BudgetPerJob = 5_000
)

// CheckF2 solves F2, the problem without the limit on the early load. Its bounds hold for every due date, and its
// schedules are offered when they fit. It returns early once F2's optimum is unlikely to fit, or is slow to prove.
func CheckF2(task plugin.Task) error {
	s := newSearch(Hybrid, task)
	s.f2, s.budget = true, f2Budget+f2BudgetPerJob*int64(len(task.Instance().Jobs))
	d := s.direct(task)
	defer s.release(d.explorer)
	task.Logf("F2 check: solving without the limit on early time")
	err := d.passes()
	switch {
	case err != nil:
	case d.bound >= task.Best():
		task.Logf("F2 check: its early jobs fit before the due date, so its optimum stands")
	case d.decided():
		task.Logf("F2 check: the early jobs of its optimum do not fit before the due date")
	case s.work.Load() > s.budget:
		task.Logf("F2 check: still open, and left to the race")
	}
	return err
}

// mayFit reports whether F2's optimum has a fair chance to fit before the due date, judging by its relaxed root.
func (d *director) mayFit() bool {
	root := d.root
	due := int64(d.catalog.Instance.DueDate)
	fixed := d.catalog.TotalLength - root.Room
	if fixed > due {
		d.task.Logf("F2 check: the jobs fixed early already pass the due date")
		return false
	}
	// Rounding moves the early load by about the length of a job.
	load, longest := float64(fixed), int64(0)
	for i := range root.Items {
		it := &root.Items[i]
		load, longest = load+it.Relaxed*float64(it.Length), max(longest, it.Length)
	}
	if load > float64(due)+float64(longest) {
		d.task.Logf("F2 check: the early jobs of its relaxation pass the due date by more than a job")
		return false
	}
	return true
}
