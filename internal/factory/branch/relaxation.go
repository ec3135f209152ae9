package branch

import (
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/factory/retime"
	"github.com/cddsolve/cddsolve/problem"
)

// relaxation is the Lagrangian relaxation of one node, which its descendants use too. It drops the rules that each open
// job runs once and that a job waits for its predecessors, and prices them instead. Its values are costs times scale.
type relaxation struct {
	*node
	scale problem.Cost
	// tollUnit is a time, near the length of a job, in which a toll weighs about as much as a reward.
	tollUnit float64

	rewards []problem.Cost        // for each run of a job
	tolls   []sides[problem.Cost] // for each unit by which a link is broken
	prices  []lanes.Prices        // of each job, by the tolls of its links

	paths    []paths            // by lane
	prefixes []piecewise.Prefix // of the placed jobs, at their prices
	values   []problem.Cost     // each lane's part in the last value
}

const (
	// ceiling caps the rewards, the cost of one step of a path, and the tolls times the horizon. With mostCells and
	// mostMachines it keeps every sum within 64 bits.
	ceiling problem.Cost = 1 << 41
	// finest is the scale of small costs.
	finest problem.Cost = 1 << 12
	// unreachable is above the value of any path.
	unreachable problem.Cost = 1 << 61
)

func newRelaxation(n *node) *relaxation {
	count := len(n.jobs)
	r := &relaxation{
		node: n, scale: finest, rewards: make([]problem.Cost, count), prices: make([]lanes.Prices, count),
		paths: make([]paths, len(n.lanes)), prefixes: make([]piecewise.Prefix, count), values: make([]problem.Cost, len(n.lanes)),
	}
	r.tolls, r.tollUnit = make([]sides[problem.Cost], len(n.links)), 1
	for j := range n.jobs {
		r.tollUnit += 2 * float64(n.jobs[j].options[0].Length) / float64(count)
	}
	for r.scale > 1 && n.dearest > 1<<56/r.scale {
		r.scale /= 2
	}
	return r
}

// solve prices all jobs and finds the lanes' cheapest paths.
func (r *relaxation) solve() {
	for j := range r.prices {
		r.prices[j] = lanes.Prices{Scale: r.scale, Bends: r.prices[j].Bends[:0]}
	}
	for i, link := range r.links {
		if before, after := r.tolls[i][0], r.tolls[i][1]; before+after > 0 {
			from, to := &r.prices[link.from], &r.prices[link.to]
			from.Bends = append(from.Bends, lanes.Bend{OfEnd: true, At: link.knee - link.wait, Before: before, After: after})
			to.Bends = append(to.Bends, lanes.Bend{At: link.knee, Before: -before, After: -after})
		}
	}
	for _, j := range r.Order {
		r.place(j)
	}
	for l := range r.paths {
		r.paths[l].solve(r)
	}
}

// place follows the node, which has just placed a job. A nil relaxation does nothing.
func (r *relaxation) place(j int) {
	if r != nil {
		r.curve = r.Modes[j].Curve(r.firsts[j], r.lasts[j], r.prices[j], r.curve)
		r.prefixes[j] = r.pricedPrefix(r.Prior[j]).Then(r.Gap[j], r.curve, r.Modes[j].Length, r.prefixes[j])
		r.work.Spend(50 + 20*len(r.prefixes[j]))
	}
}

func (r *relaxation) pricedPrefix(j int) piecewise.Prefix {
	if j == retime.None {
		return r.empty
	}
	return r.prefixes[j]
}

// value returns the bound of the present node times the scale, and sets the lookahead of its candidates.
func (r *relaxation) value() problem.Cost {
	value := r.scale * r.changeovers
	for j, reward := range r.rewards {
		if r.open.has(j) {
			value += reward
		}
	}
	for i, link := range r.links {
		slack := r.sureSlack(link)
		value += r.tolls[i][0]*problem.Cost(slack[0]) + r.tolls[i][1]*problem.Cost(slack[1])
	}
	for l := range r.lanes {
		r.values[l] = r.paths[l].value(r, &r.lanes[l])
		value += r.values[l]
	}
	return value
}

// bound returns the node's bound, and puts to sleep each candidate that would take it to the cutoff.
func (r *relaxation) bound(cutoff problem.Cost) problem.Cost {
	value := r.value()
	if room := r.scale*(cutoff-1) - value; room >= 0 {
		for l := range r.lanes {
			r.lanes[l].dropCandidates(r.values[l] + room)
		}
	}
	return (max(value, 0) + r.scale - 1) / r.scale
}
