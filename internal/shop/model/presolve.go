package model

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Job is the rank of a job, from 0.
type Job int32

// Ranked is a job of a presolved shop.
type Ranked struct {
	Terms
	Source int // index in the shop

	uniform bool // it has one length on all machines
}

// Presolved is a valid shop whose lengths are all positive, ready for the search.
type Presolved struct {
	Shop    *problem.Shop
	Jobs    []Ranked
	Classes []Class
	ClassOf []int // by machine
	// Cuts are the times, rising from 0, at which a job's cost bends, a job is released, or a break begins or ends.
	Cuts []problem.Time
	// Settled is the time from which nothing is gained by waiting.
	Settled problem.Time

	peers map[problem.Time][]Job // by length
}

// Presolve returns nil if the machines' own breaks need more than the given bytes.
func Presolve(shop *problem.Shop, memory int64) *Presolved {
	p := &Presolved{Shop: shop, Cuts: []problem.Time{0}}
	for j, job := range shop.Jobs {
		if job.Beta > 0 {
			p.Jobs = append(p.Jobs, Ranked{Terms: TermsOf(shop, j), Source: j})
		}
	}
	slices.SortFunc(p.Jobs, func(a, b Ranked) int { return cmp.Or(cmp.Compare(a.Due.To, b.Due.To), a.Source-b.Source) })
	sources := make([]int, len(p.Jobs))
	for j, job := range p.Jobs {
		sources[j] = job.Source
		p.cut(job.Due.To, false)
		p.cut(job.Release, true)
		if job.Alpha > 0 {
			p.cut(job.Due.From, true)
		}
	}
	for _, b := range shop.Breaks {
		if b.From < b.To {
			p.cut(b.From, true)
			p.cut(b.To, true)
		}
	}
	slices.Sort(p.Cuts)
	p.Cuts = slices.Compact(p.Cuts)
	if p.Classes, p.ClassOf = Classes(shop, Calendars(shop), sources, memory); p.Classes == nil {
		return nil
	}
	p.groupPeers()
	return p
}

func (p *Presolved) cut(at problem.Time, worthWaitingFor bool) {
	if at > 0 && at != p.Cuts[len(p.Cuts)-1] {
		p.Cuts = append(p.Cuts, at)
	}
	if worthWaitingFor {
		p.Settled = max(p.Settled, at)
	}
}

// Machines returns the number of machines in all classes.
func (p *Presolved) Machines() int { return len(p.ClassOf) }

// Placement puts a job on a machine.
type Placement struct {
	Job     Job
	Machine problem.Machine
	Start   problem.Time
}

// Plan returns the shop's plan with one placement for each job that has a rank, and the jobs left out after them.
func (p *Presolved) Plan(placements []Placement) problem.Plan {
	shop := p.Shop
	plan := problem.Plan{Machines: make([]problem.Machine, len(shop.Jobs))}
	free := slices.Repeat([]problem.Time{p.Settled}, shop.MachineCount())
	for _, at := range placements {
		j := p.Jobs[at.Job].Source
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: at.Start})
		plan.Machines[j], free[at.Machine] = at.Machine, max(free[at.Machine], at.Start+shop.Length(j, at.Machine))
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
		terms, length := TermsOf(shop, j), shop.Length(j, first)
		start := max(free[first], terms.BestStart(length))
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: start})
		plan.Machines[j], free[first] = first, start+length
	}
	return plan
}
