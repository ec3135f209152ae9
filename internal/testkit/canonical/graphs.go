package canonical

import (
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

// Roomy is more arcs, or bytes, than any sample needs.
const Roomy = 1 << 26

// Busy returns the time in which the first plan runs its jobs.
func (s *Sample) Busy() problem.Window {
	busy := problem.Window{From: math.MaxInt64}
	for _, run := range slices.Concat(s.Plans[0]...) {
		busy = problem.Window{From: min(busy.From, run.Start), To: max(busy.To, run.End)}
	}
	return busy
}

// Capacity returns good capacity multipliers, none, or senseless ones.
func (s *Sample) Capacity() *capacity.Bound {
	kind := s.Random.IntN(3)
	multipliers, _ := capacity.Find(s.Model, s.Busy(), 1, 1<<12, meter.Endless(), func(capacity.Multipliers) {})
	for _, rates := range multipliers.Rates {
		switch highest := slices.Max(rates); kind {
		case 1:
			clear(rates)
		case 2:
			for k := range rates {
				rates[k] = s.Random.Int64N(highest + 1)
			}
		}
	}
	return capacity.Evaluate(s.Model, multipliers, meter.Endless())
}

// Graph returns a piece graph for a cutoff.
func (s *Sample) Graph(cutoff problem.Cost) *network.Graph {
	return network.Build(s.Model, s.Capacity(), cutoff, Roomy, meter.Endless())
}

// Label labels a graph that is not empty with random multipliers, which a few rough steps may improve. It returns nil
// if the numbers are too large.
func (s *Sample) Label(g *network.Graph, cutoff problem.Cost) *network.Labels {
	multipliers, steps := make([]float64, len(s.Model.Jobs)), g.MostSteps()
	size := float64(cutoff+1) / float64(len(multipliers))
	for j := range multipliers {
		multipliers[j] = size * float64(s.Random.IntN(4)-1)
	}
	for left := s.Random.IntN(2) * s.Random.IntN(30); ; left-- {
		rounded, fits := network.Round(multipliers, cutoff, steps)
		if !fits {
			return nil
		}
		labels := g.Label(rounded)
		if left == 0 {
			return labels
		}
		size *= 0.85
		for j := range multipliers {
			multipliers[j] += size
		}
		for c, v := range g.Roots {
			for v != network.Done {
				o := &g.Arcs[v]
				if labels.ToGo[o.Skip] == labels.ToGo[v] {
					v = o.Skip
				} else if v = o.Take; o.Job >= 0 {
					multipliers[o.Job] -= size * float64(len(s.Model.Classes[c].Machines))
				}
			}
		}
	}
}

// Some returns a random choice of the jobs, with at least one.
func (s *Sample) Some() []model.Job {
	var jobs []model.Job
	for _, j := range s.Random.Perm(len(s.Model.Jobs))[s.Random.IntN(len(s.Model.Jobs)):] {
		jobs = append(jobs, model.Job(j))
	}
	return jobs
}

// Narrow applies a random step of the search to a labelled graph. After a branching it keeps only the plans that answer
// as the first does.
func (s *Sample) Narrow(labels *network.Labels, cutoff problem.Cost) *network.Graph {
	g := labels.Graph
	switch step := s.Random.IntN(4); {
	case step == 0:
		return labels.Within(labels.Gap(cutoff))
	case step == 1:
		q := network.Branching{Job: s.Some()[0], Value: s.Random.Int64N(int64(s.Busy().To))}
		if s.Random.IntN(3) == 0 {
			q.ByClass, q.Value = true, s.Random.Int64N(int64(len(s.Model.Classes)))
		}
		yes := s.Plans[0].answer(q)
		s.Plans = slices.DeleteFunc(s.Plans, func(p Plan) bool { return p.answer(q) != yes })
		return g.Branch(q, yes)
	case g.Adjacent:
		return labels.Augment(s.Some(), labels.Gap(cutoff), Roomy, meter.Endless())
	}
	return g.AdjacentDominance(Roomy, meter.Endless())
}

// Narrowed labels a graph after up to three random steps. It returns nil if the numbers are too large.
func (s *Sample) Narrowed(cutoff problem.Cost) *network.Labels {
	labels := s.Label(s.Graph(cutoff), cutoff)
	for steps := s.Random.IntN(5); steps > 1 && labels != nil; steps-- {
		labels = s.Label(s.Narrow(labels, cutoff), cutoff)
	}
	return labels
}

func (p Plan) answer(q network.Branching) bool {
	return slices.ContainsFunc(slices.Concat(p...), func(run Run) bool {
		return run.Job == q.Job && (q.ByClass && int64(run.Class) == q.Value || !q.ByClass && int64(run.Start) <= q.Value)
	})
}

// HeldBy checks a graph's promise: it has the path of each machine in each plan.
func (s *Sample) HeldBy(g *network.Graph) error {
	for _, plan := range s.Plans {
		for c, class := range s.Model.Classes {
			for _, m := range class.Machines {
				if !holds(g, g.Roots[c], plan[m]) {
					return fmt.Errorf("the graph lacks the path of machine %d in the canonical plan %v", m, plan)
				}
			}
		}
	}
	if g.Empty() {
		return fmt.Errorf("the graph is called empty, but holds %v", s.Plans[0])
	}
	return nil
}

func holds(g *network.Graph, v network.Node, runs []Run) bool {
	if g.Backward {
		return holdsBackward(g, v, runs)
	}
	for v >= network.FirstArc {
		switch o := &g.Arcs[v]; {
		case len(runs) == 0 && o.Job == network.Stop, len(runs) > 0 && o.Job == network.Wait && o.Start < runs[0].Start:
			v = o.Take
		case len(runs) > 0 && o.Job == runs[0].Job && o.Start == runs[0].Start:
			v, runs = o.Take, runs[1:]
		default:
			v = o.Skip
		}
	}
	return v == network.Done
}

func holdsBackward(g *network.Graph, v network.Node, runs []Run) bool {
	steps := []Run{{Job: network.Stop}}
	steps = append(append(steps, runs...), Run{Job: network.Stop})
	steps[len(steps)-1].Start = steps[len(steps)-2].End
	for _, step := range slices.Backward(steps) {
		for v >= network.FirstArc && (g.Arcs[v].Job != step.Job || g.Arcs[v].Start != step.Start) {
			v = g.Arcs[v].Skip
		}
		v = g.Arcs[v].Take
	}
	return v == network.Done
}
