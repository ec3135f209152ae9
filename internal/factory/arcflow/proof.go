package arcflow

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/problem"
)

// A certificate holds the multipliers of either relaxation, and its checker computes their bound again with code of its own.
// It has no steps for fixing, labelling or branching. docs/theory/factory-certificates.md specifies the steps.

// prove publishes a bound with the steps that write records, if the record wants proofs.
func (s *search) prove(bound problem.Cost, write func(*steps.Log)) {
	best := s.record.Best()
	if bound = min(bound, best, s.ceiling); s.prover == nil || bound <= s.proved {
		return
	}
	log := new(steps.Log)
	write(log)
	if s.proved = bound; s.model.IsCostless() {
		bound = problem.CostLimit
	}
	s.prover.Prove(bound, log.Closing())
}

func (cl *class) laneNumbers() (numbers []int64) {
	for _, lane := range cl.lanes {
		numbers = append(numbers, int64(lane)+1)
	}
	return numbers
}

// record needs a whole network, with idle arcs everywhere.
func (r *relaxation) record(log *steps.Log, cuts []*cut) {
	n := r.network
	numbers := []int64{int64(n.size), int64(r.tariff.scale)}
	for _, reward := range r.values[:len(n.ofJob)] {
		numbers = append(numbers, int64(reward))
	}
	log.Add(steps.Network, numbers...)
	var waits []int64
	subtours := make([][][]int64, len(n.list))
	for i, c := range cuts {
		switch price := int64(r.values[len(n.ofJob)+i]); {
		case price == 0:
		case c.families == nil:
			waits = append(waits, int64(c.job)+1, int64(slices.Index(n.model.Jobs[c.job].Before, c.before))+1, int64(c.to), price)
		default:
			from, to := n.window(c)
			line := []int64{price, int64(from), int64(to), int64(c.job) + 1}
			for _, f := range c.families {
				line = append(line, int64(f)+1)
			}
			if from < to {
				subtours[c.class] = append(subtours[c.class], line)
			}
		}
	}
	log.Add(steps.Waits, waits...)
	for k := range n.list {
		cl, free := &n.list[k], int64(1)
		if slices.ContainsFunc(slices.Concat(cl.change...), func(id strandID) bool { return n.strands[id].length > 0 || n.strands[id].cost > 0 }) {
			free = 0
		}
		log.Add(steps.Class, append([]int64{int64(n.cells[k]), free, int64(len(cl.members)), int64(len(subtours[k]))}, cl.laneNumbers()...)...)
		for _, members := range cl.members {
			numbers = numbers[:0]
			for _, id := range members {
				numbers = append(numbers, int64(n.strands[id].job)+1)
			}
			log.Add(steps.State, numbers...)
		}
		for _, line := range subtours[k] {
			log.Add(steps.Cut, line...)
		}
	}
}

func (p *capacity) record(log *steps.Log) {
	scale, meters := p.rounded()
	numbers := []int64{1 << p.shift, int64(scale)}
	for _, parent := range p.parents {
		numbers = append(numbers, int64(parent.Job)+1)
	}
	log.Add(steps.Capacity, numbers...)
	for k, m := range meters {
		numbers = numbers[:0]
		for _, rate := range m.rates {
			numbers = append(numbers, int64(rate))
		}
		for len(numbers) > 0 && numbers[len(numbers)-1] == 0 {
			numbers = numbers[:len(numbers)-1]
		}
		log.Add(steps.Class, p.list[k].laneNumbers()...)
		log.Add(steps.Rates, numbers...)
	}
}

// recordStranded proves the ceiling where a job has no start below it.
func (c *classes) recordStranded(log *steps.Log) {
	log.Add(steps.Capacity, append([]int64{1, 1}, make([]int64, len(c.ofJob))...)...)
	for k := range c.list {
		log.Add(steps.Class, c.list[k].laneNumbers()...)
		log.Add(steps.Rates)
	}
}
