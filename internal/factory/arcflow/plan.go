package arcflow

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/retime"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// wish is how and when a job should run.
type wish struct {
	strand strandID
	lane   int // or anyLane of the strand's class
	start  problem.Time
}

const anyLane = -1

// dispatch returns a plan that starts each job as soon as it can from its wish on. It may miss deadlines and pins.
func (c *classes) dispatch(wishes []wish) problem.Plan {
	m := c.model
	ranks, modes, starts := make([]problem.Time, len(wishes)), make([]*lanes.Mode, len(wishes)), make([]problem.Time, len(wishes))
	for _, j := range m.Order {
		ranks[j] = c.strands[wishes[j].strand].mode.RealStart(wishes[j].start)
		for _, before := range m.Jobs[j].Before {
			ranks[j] = max(ranks[j], ranks[before.Job])
		}
	}
	order := slices.Clone(m.Order)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
	free, families := make([]problem.Time, len(m.Lanes)), make([]int, len(m.Lanes))
	for lane := range families {
		families[lane] = m.Lanes[lane].Mounted
	}
	for _, j := range order {
		job, w := &m.Jobs[j], wishes[j]
		ready, least := job.Release, problem.CostLimit
		for _, before := range job.Before {
			ready = max(ready, modes[before.Job].RealEnd(starts[before.Job])+before.Wait)
		}
		for i := range job.Modes {
			mode := &job.Modes[i]
			if w.lane != mode.Lane && (w.lane != anyLane || !slices.Contains(c.list[c.strands[w.strand].class].lanes, mode.Lane)) {
				continue
			}
			time, cost := m.Changeover(mode.Lane, families[mode.Lane], job.Family)
			start := mode.Fit(max(w.start, free[mode.Lane]+time, mode.Clock.Working(ready)))
			if modes[j] == nil || cmp.Or(cmp.Compare(start, starts[j]), cmp.Compare(cost, least), cmp.Compare(free[modes[j].Lane], free[mode.Lane])) < 0 {
				modes[j], starts[j], least = mode, start, cost
			}
		}
		free[modes[j].Lane], families[modes[j].Lane] = starts[j]+modes[j].Length, job.Family
	}
	return lanes.Plan(modes, starts)
}

// offer passes a plan on if it is sound and the best. It returns its cost, or problem.CostLimit if it is unsound.
func (s *search) offer(plan problem.Plan) problem.Cost {
	cost, err := s.checker.Plan(plan)
	if err == nil && cost < s.record.Best() {
		_, err = s.record.Offer(plan)
	}
	if err != nil {
		return problem.CostLimit
	}
	return cost
}

// round offers the plan that is nearest to a part's flows, with the best timing that a short search finds.
func (s *search) round(p *part) {
	wishes, _ := p.likeliest()
	plan := s.dispatch(wishes)
	slices.SortStableFunc(plan.Schedule, func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) })
	lists := make([][]int, s.model.Factory.Base().MachineCount())
	for _, slot := range plan.Schedule {
		lists[plan.Machines[slot.Job]] = append(lists[plan.Machines[slot.Job]], slot.Job)
	}
	s.work.Spend(3000 * len(wishes))
	assigned, err := lanes.New(s.model.Factory, plan.Machines)
	if err != nil {
		return
	}
	sequences, err := retime.NewSequences(assigned, lists)
	if err != nil {
		return
	}
	budget := plugin.Work(20_000 * len(wishes))
	short := meter.New(func(work plugin.Work) bool {
		budget -= work
		return s.work.Spend(int(work)) && budget > 0
	})
	if starts, _ := sequences.Time(s.cutoff(), nil, short); starts != nil {
		s.offer(lanes.Plan(sequences.Modes, starts))
	}
}

// likeliest returns each job's median start in the class where it has most flow, and that flow.
func (p *part) likeliest() (wishes []wish, amounts []float64) {
	wishes, amounts = make([]wish, len(p.ofJob)), slices.Repeat([]float64{-1}, len(p.ofJob))
	for j, ids := range p.ofJob {
		for _, id := range ids {
			if amount, median := medianOf(p.flows[id]); amount > amounts[j] {
				wishes[j], amounts[j] = wish{id, anyLane, p.time(median)}, amount
			}
		}
	}
	return wishes, amounts
}

func medianOf(flows []flow) (amount float64, median cell) {
	for _, f := range flows {
		amount += f.amount
	}
	rest := amount / 2
	for _, f := range flows {
		if median, rest = f.cell, rest-f.amount; rest <= 0 {
			break
		}
	}
	return amount, median
}
