package search

import (
	"github.com/cddsolve/cddsolve/internal/cases"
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
	e := s.explorer(task)
	defer s.release(e)
	if !e.spend(0) {
		return nil
	}
	task.Logf("F2 check: solving without the limit on early time")
	err := e.passes(e.openRoot())
	switch {
	case err != nil:
	case e.bound >= task.Best():
		task.Logf("F2 check: its early jobs fit before the due date, so its optimum stands")
	case e.decided():
		task.Logf("F2 check: the early jobs of its optimum do not fit before the due date")
	case s.work.Load() > s.budget:
		task.Logf("F2 check: still open, and left to the race")
	}
	return err
}

// mayFit reports whether F2's optimum has a fair chance to fit before the due date, judging by its relaxed root.
func (e *explorer) mayFit(root *cases.Case) bool {
	due := int64(e.catalog.Instance.DueDate)
	fixed := e.catalog.TotalLength - root.Room
	if fixed > due {
		e.task.Logf("F2 check: the jobs fixed early already pass the due date")
		return false
	}
	// Rounding moves the early load by about the length of a job.
	load, longest := float64(fixed), int64(0)
	for i := range root.Items {
		it := &root.Items[i]
		load, longest = load+it.Relaxed*float64(it.Length), max(longest, it.Length)
	}
	if load > float64(due)+float64(longest) {
		e.task.Logf("F2 check: the early jobs of its relaxation pass the due date by more than a job")
		return false
	}
	return true
}
