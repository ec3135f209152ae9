// Package floor is a shop as the method paths sees it, and the rules that hold in its tidy plans.
//
// Jobs without a penalty for lateness are left out, since they can run last at no cost. The others are numbered by
// rank: by the end of their due window, then by their place in the shop. Machines with the same lengths and the same
// breaks form a class.
//
// Give job j a weight ρⱼ > 0 that falls with its rank. A plan is tidy if it is optimal and, among the optimal plans,
// has the least Σ ρⱼ·pⱼ·Cⱼ. Every rule here names a change that would lower the cost, or keep it and lower that sum.
// So all rules hold together in every tidy plan, and the search needs to keep only those. docs/shop-certificates.md has
// the proofs.
package floor

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Job is the rank of a job, from 0.
type Job int32

// Terms are a job's penalties and dates.
type Terms struct {
	Alpha, Beta problem.Weight
	Due         problem.Window
	Release     problem.Time
	Source      int // index in the shop

	uniform bool // it has one length on all machines
}

// Cost returns what the job costs when it ends at a time up to the shop's horizon.
func (t *Terms) Cost(end problem.Time) problem.Cost {
	return problem.Cost(t.Alpha)*problem.Cost(max(t.Due.From-end, 0)) + problem.Cost(t.Beta)*problem.Cost(max(end-t.Due.To, 0))
}

// Floor is a valid shop whose lengths are all positive, ready for the search.
type Floor struct {
	Shop    *problem.Shop
	Jobs    []Terms
	Classes []Class
	// Cuts are the times, rising from 0, at which a job's cost bends, a job is released, or a break begins or ends.
	Cuts []problem.Time
	// Settled is the time from which nothing is gained by waiting.
	Settled problem.Time

	peers map[problem.Time][]Job // by length
}

// New returns nil if the machines' own breaks need more than the given bytes.
func New(shop *problem.Shop, memory int64) *Floor {
	f := &Floor{Shop: shop, Cuts: []problem.Time{0}}
	for j, job := range shop.Jobs {
		if job.Beta > 0 {
			f.Jobs = append(f.Jobs, Terms{Alpha: job.Alpha, Beta: job.Beta, Due: shop.DueOf(j), Release: shop.Release(j), Source: j})
		}
	}
	slices.SortFunc(f.Jobs, func(a, b Terms) int { return cmp.Or(cmp.Compare(a.Due.To, b.Due.To), a.Source-b.Source) })
	for _, job := range f.Jobs {
		f.cut(job.Due.To, false)
		f.cut(job.Release, true)
		if job.Alpha > 0 {
			f.cut(job.Due.From, true)
		}
	}
	for _, b := range shop.Breaks {
		if b.From < b.To {
			f.cut(b.From, true)
			f.cut(b.To, true)
		}
	}
	slices.Sort(f.Cuts)
	f.Cuts = slices.Compact(f.Cuts)
	if !f.groupMachines(memory) {
		return nil
	}
	f.groupPeers()
	return f
}

func (f *Floor) cut(at problem.Time, worthWaitingFor bool) {
	if at > 0 && at != f.Cuts[len(f.Cuts)-1] {
		f.Cuts = append(f.Cuts, at)
	}
	if worthWaitingFor {
		f.Settled = max(f.Settled, at)
	}
}

// Machines returns the number of machines in all classes.
func (f *Floor) Machines() int {
	count := 0
	for c := range f.Classes {
		count += len(f.Classes[c].Machines)
	}
	return count
}

// Placement puts a job on a machine.
type Placement struct {
	Job     Job
	Machine problem.Machine
	Start   problem.Time
}

// Plan returns the shop's plan with one placement for each job of the floor, and the jobs left out after them.
func (f *Floor) Plan(placements []Placement) problem.Plan {
	shop := f.Shop
	plan := problem.Plan{Machines: make([]problem.Machine, len(shop.Jobs))}
	free := slices.Repeat([]problem.Time{f.Settled}, shop.MachineCount())
	for _, p := range placements {
		j := f.Jobs[p.Job].Source
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: p.Start})
		plan.Machines[j], free[p.Machine] = p.Machine, max(free[p.Machine], p.Start+shop.Length(j, p.Machine))
	}
	for j, job := range shop.Jobs {
		if job.Beta > 0 {
			continue
		}
		first := problem.Machine(-1)
		for m := range problem.Machine(len(free)) {
			if shop.Length(j, m) != problem.Barred && (first < 0 || free[m] < free[first]) {
				first = m
			}
		}
		length := shop.Length(j, first)
		start := max(free[first], shop.Release(j), shop.DueOf(j).From-length)
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: start})
		plan.Machines[j], free[first] = first, start+length
	}
	return plan
}
