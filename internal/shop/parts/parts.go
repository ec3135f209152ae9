// Package parts splits a shop's jobs by their due dates, where a good plan shows that they hardly interact.
//
// A part is some of the jobs, with all the machines to themselves. A plan of the shop holds a plan of each part, so the
// bounds of the parts add up to a bound of the shop, however the jobs are split. The parts' plans can be joined to one
// of the shop, which costs their sum unless they get in each other's way.
package parts

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// Part is some jobs of a shop, as a shop of their own.
type Part struct {
	Shop *problem.Shop
	Plan problem.Plan // the best one known
	Cost problem.Cost

	jobs []int // their indices in the whole shop
}

// newPart has no plan yet.
func newPart(whole *problem.Shop, jobs []int) *Part {
	shop := *whole
	shop.Jobs, shop.Terms = nil, nil
	for _, j := range jobs {
		if shop.Jobs = append(shop.Jobs, whole.Jobs[j]); len(whole.Terms) > 0 {
			shop.Terms = append(shop.Terms, whole.Terms[j])
		}
	}
	return &Part{Shop: &shop, Cost: problem.CostLimit, jobs: jobs}
}

// Jobs returns the indices of the part's jobs in the whole shop. The caller must not change them.
func (p *Part) Jobs() []int { return p.jobs }

// Offer keeps a feasible plan of the part if it is the best so far, and returns its cost.
func (p *Part) Offer(plan problem.Plan) (problem.Cost, error) {
	cost, err := p.Shop.Cost(plan)
	if err == nil && cost < p.Cost {
		p.Plan, p.Cost = plan, cost
	}
	return cost, err
}

// Share offers each part what a plan of the whole shop does with its jobs, timed anew.
func Share(parts []*Part, plan problem.Plan) {
	starts := make([]problem.Time, len(plan.Schedule))
	for _, slot := range plan.Schedule {
		starts[slot.Job] = slot.Start
	}
	for _, p := range parts {
		var own problem.Plan
		sequences := make([][]int, p.Shop.MachineCount())
		for _, i := range construct.ByTime(len(p.jobs), func(i int) problem.Time { return starts[p.jobs[i]] }) {
			own.Schedule = append(own.Schedule, problem.Slot{Job: int(i), Start: starts[p.jobs[i]]})
			m := plan.MachineOf(p.jobs[i])
			sequences[m] = append(sequences[m], int(i))
		}
		timed, _ := timing.Best(p.Shop, sequences)
		own.Machines = timed.Machines
		// A plan whose cost overflows is not kept.
		_, _ = p.Offer(timed)
		_, _ = p.Offer(own)
	}
}

// Split returns parts of at least so many jobs, in order of time. Each job is in exactly one, and each part has its
// share of the plan. A seam is cut if its slack is at least the one given; see slacks.
func Split(shop *problem.Shop, plan problem.Plan, leastJobs int, leastSlack float64) []*Part {
	order := construct.ByTime(len(shop.Jobs), func(j int) problem.Time { return max(shop.DueOf(j).To, shop.Release(j)) })
	slack := slacks(shop, plan, order)
	var seams []int
	for at := leastJobs; at <= len(order)-leastJobs; at++ {
		if slack[at] >= leastSlack {
			seams = append(seams, at)
		}
	}
	slices.SortStableFunc(seams, func(a, b int) int { return cmp.Compare(slack[b], slack[a]) })
	cut := make([]bool, len(order)+1)
	for _, at := range seams {
		cut[at] = !slices.Contains(cut[at-leastJobs+1:at+leastJobs], true)
	}
	cut[len(order)] = true
	var parts []*Part
	var jobs []int
	for i, j := range order {
		if jobs = append(jobs, int(j)); cut[i+1] {
			parts, jobs = append(parts, newPart(shop, jobs)), nil
		}
	}
	Share(parts, plan)
	return parts
}

// slacks rates each seam of an order from −1 to 1, by how long a machine is idle between the jobs before it and those
// after. That time counts up to half a mean length, and is negative where the two interleave. Jobs that touch push each
// other, and count as interleaved.
func slacks(shop *problem.Shop, plan problem.Plan, order []int32) []float64 {
	n, machines := len(order), shop.MachineCount()
	starts, ample := make([]problem.Time, n), float64(shop.TotalLength())/float64(2*n)
	for _, slot := range plan.Schedule {
		starts[slot.Job] = slot.Start
	}
	rate := func(free, needed problem.Time) float64 {
		if needed <= free && free > 0 {
			return -1
		}
		return min(float64(needed-free)/ample, 1)
	}
	// later is the first start on a job's machine among the jobs after it in the order.
	needed, later := slices.Repeat([]problem.Time{model.Forever}, machines), make([]problem.Time, n)
	for _, j := range slices.Backward(order) {
		m := plan.MachineOf(int(j))
		later[j], needed[m] = needed[m], min(needed[m], starts[j])
	}
	free, slack, sum := make([]problem.Time, machines), make([]float64, n+1), 0.0
	for m := range machines {
		sum += rate(0, needed[m])
	}
	for i, j := range order {
		m := plan.MachineOf(int(j))
		sum -= rate(free[m], needed[m])
		free[m], needed[m] = max(free[m], starts[j]+shop.Length(int(j), m)), later[j]
		sum += rate(free[m], needed[m])
		if slack[i+1] = sum / float64(machines); i+1 < n && shop.DueOf(int(j)) == shop.DueOf(int(order[i+1])) {
			slack[i+1] = -1
		}
	}
	return slack
}

// Join returns the part of all jobs of some parts that follow each other. Its plan keeps their sequences. Within each
// class, the machine that is free first takes the sequence that starts first.
func Join(whole *problem.Shop, classes []model.Class, parts ...*Part) *Part {
	var jobs []int
	sequences, free := make([][]int, whole.MachineCount()), make([]problem.Time, whole.MachineCount())
	for _, p := range parts {
		lanes := make([]problem.Schedule, len(free))
		for _, slot := range p.Plan.Schedule {
			m := p.Plan.MachineOf(slot.Job)
			lanes[m] = append(lanes[m], slot)
		}
		needed := slices.Repeat([]problem.Time{model.Forever}, len(free))
		for m, lane := range lanes {
			if slices.SortFunc(lane, func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) }); len(lane) > 0 {
				needed[m] = lane[0].Start
			}
		}
		for _, class := range classes {
			from, to := byTime(class.Machines, needed), byTime(class.Machines, free)
			for i, m := range to {
				for _, slot := range lanes[from[i]] {
					if p.Shop.Jobs[slot.Job].Beta > 0 {
						sequences[m], free[m] = append(sequences[m], len(jobs)+slot.Job), slot.Start+p.Shop.Length(slot.Job, m)
					}
				}
			}
		}
		jobs = append(jobs, p.jobs...)
	}
	// The classes say nothing of jobs that can be late for free. These go last on the machine that they had.
	first := 0
	for _, p := range parts {
		for j, job := range p.Shop.Jobs {
			if m := p.Plan.MachineOf(j); job.Beta == 0 {
				sequences[m] = append(sequences[m], first+j)
			}
		}
		first += len(p.jobs)
	}
	joined := newPart(whole, jobs)
	plan, _ := timing.Best(joined.Shop, sequences)
	_, _ = joined.Offer(plan) // a plan whose cost overflows is not kept
	return joined
}

func byTime(machines []problem.Machine, times []problem.Time) []problem.Machine {
	return slices.SortedStableFunc(slices.Values(machines), func(a, b problem.Machine) int { return cmp.Compare(times[a], times[b]) })
}

// WholePlan returns the plan of a part that has all jobs, as one of the whole shop.
func (p *Part) WholePlan() problem.Plan {
	plan := problem.Plan{Machines: make([]problem.Machine, len(p.jobs))}
	for _, slot := range p.Plan.Schedule {
		j := p.jobs[slot.Job]
		plan.Schedule, plan.Machines[j] = append(plan.Schedule, problem.Slot{Job: j, Start: slot.Start}), p.Plan.MachineOf(slot.Job)
	}
	return plan
}
