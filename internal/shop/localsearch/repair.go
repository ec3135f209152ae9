package localsearch

import (
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Hint is a rough plan: a list of visits for each machine. Jobs may be missing or repeated, and may overlap.
type Hint [][]Visit

// Visit says that a job might end at about some time.
type Visit struct {
	Job int
	End problem.Time
}

// Repair turns a hint into a plan, improves that for some work, and reports whether the best plan got better.
func (s *Searcher) Repair(hint Hint, work plugin.Work, spend func(plugin.Work) bool) bool {
	before := s.Cost()
	if !s.start(spend) {
		return s.Cost() < before
	}
	s.aside(func() {
		s.place(s.wishes(hint))
		s.cool(s.newCooling(work, polishHeat), s.work+work, spend)
	})
	return s.Cost() < before
}

// wishes takes a random visit of each job, and for a job without any, its time in the best plan. The machines of the
// hint count only if it names most jobs just once.
func (s *Searcher) wishes(hint Hint) []construct.Wish {
	n := len(s.shop.Jobs)
	s.work += plugin.Work(2 * workToLoad * n)
	wishes, visits := make([]construct.Wish, n), make([]int, n)
	for j := range wishes {
		wishes[j] = construct.Wish{Job: j, Start: s.best.ends[j] - s.shop.Length(j, s.best.machines[j]), Machine: problem.AllMachines}
	}
	horizon := s.shop.Horizon()
	for i, path := range hint[:min(len(hint), s.machines)] {
		m := problem.Machine(i)
		for _, visit := range path {
			if length := s.shop.Length(visit.Job, m); length != problem.Barred {
				if visits[visit.Job]++; s.random.Below(visits[visit.Job]) == 0 {
					wishes[visit.Job] = construct.Wish{Job: visit.Job, Start: max(min(visit.End, horizon), length) - length, Machine: m}
				}
			}
		}
	}
	once := 0
	for _, count := range visits {
		if count == 1 {
			once++
		}
	}
	sorted := make([]construct.Wish, n)
	for i, j := range construct.ByTime(n, func(j int) problem.Time { return wishes[j].Start }) {
		if sorted[i] = wishes[j]; 4*once < 3*n {
			sorted[i].Machine = problem.AllMachines
		}
	}
	return sorted
}
