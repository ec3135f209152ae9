package retime

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/problem"
)

// relax returns the cheapest starts within narrowed ranges, and the cost of each job, when the pauses within a range
// take no time and its breaks forbid nothing. The network's flows prove that.
func (t *timer) relax(r ranges) ([]problem.Time, []problem.Cost, *network) {
	net := newNetwork(r.first)
	costs := make([]convexCost, len(t.Modes))
	for j, mode := range t.Modes {
		costs[j] = newConvexCost(mode, r.first[j], r.last[j])
		hinges := append(slices.Concat(costs[j].early[:], costs[j].late[:]), hinge{r.last[j], piecewise.Infinite})
		slices.SortFunc(hinges, func(a, b hinge) int { return cmp.Compare(a.at, b.at) })
		net.nodes[j].hinges = slices.DeleteFunc(hinges, func(h hinge) bool { return h.weight == 0 })
		if prior := t.Prior[j]; prior != None {
			net.link(prior, j, t.Modes[prior].Length+t.Gap[j])
		}
		for _, before := range mode.Job.Before {
			i, other := before.Job, t.Modes[before.Job]
			// Real time runs ahead of working time by an amount that never falls.
			lag := other.RealEnd(r.first[i]) - r.first[i] + before.Wait - (mode.RealStart(r.last[j]) - r.last[j])
			if other.Clock == mode.Clock {
				lag = max(lag, other.Length)
			}
			net.link(i, j, lag)
		}
	}
	for _, j := range slices.Backward(t.Order) {
		net.push(j, costs[j].early[0].weight+costs[j].early[1].weight, t.meter)
	}
	values := make([]problem.Cost, len(costs))
	for j := range costs {
		values[j] = costs[j].at(net.starts[j])
	}
	return net.starts, values, net
}

// logFlows gives for each job the flow from its prior, and then that from each predecessor.
func (t *timer) logFlows(net *network) {
	if t.log == nil {
		return
	}
	var flows []int64
	for j, prior := range t.Prior {
		if prior == None {
			flows = append(flows, 0)
		}
		for _, a := range net.nodes[j].arcs {
			if a.to == j {
				flows = append(flows, int64(a.flow))
			}
		}
	}
	t.log.Add(steps.Flows, flows...)
}

// hinge is a cost of weight for each unit on one side of a start.
type hinge struct {
	at     problem.Time
	weight problem.Cost
}

// convexCost is at most a job's cost on a range of starts, and equal to it if the range is rigid.
type convexCost struct {
	base        problem.Cost
	early, late [2]hinge // for its due window and its previous start
}

func newConvexCost(mode *lanes.Mode, first, last problem.Time) convexCost {
	job := mode.Job
	c := convexCost{base: mode.Switch}
	side := func(weight problem.Weight, at, unavoidable problem.Time) hinge {
		c.base += problem.Cost(weight) * problem.Cost(max(unavoidable, 0))
		return hinge{min(max(at, first), last), problem.Cost(weight)}
	}
	c.early[0] = side(job.Alpha, mode.EndingBy(job.Due.From-1)+1, job.Due.From-mode.RealEnd(last))
	c.early[1] = side(job.Move, mode.Clock.Working(job.Previous), job.Previous-mode.RealStart(last))
	c.late[0] = side(job.Beta, mode.EndingBy(job.Due.To), mode.RealEnd(first)-job.Due.To)
	c.late[1] = side(job.Move, mode.StartingBy(job.Previous), mode.RealStart(first)-job.Previous)
	return c
}

func (c *convexCost) at(start problem.Time) problem.Cost {
	cost := c.base
	for i, early := range c.early {
		cost += early.weight*problem.Cost(max(early.at-start, 0)) + c.late[i].weight*problem.Cost(max(start-c.late[i].at, 0))
	}
	return cost
}
