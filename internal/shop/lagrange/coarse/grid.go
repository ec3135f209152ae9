package coarse

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// grid is a shop with its times rounded to the nearest step, and counted in steps. It is no relaxation.
type grid struct {
	step    problem.Time
	model   *model.Presolved
	ranks   []model.Job // of each of its jobs in the true shop
	stretch []float64   // each job's true length over its length here
}

// newGrid returns nil if the model needs more than the given bytes.
func newGrid(pre *model.Presolved, step problem.Time, memory int64) *grid {
	moment := func(t problem.Time) problem.Time { return (t + step/2) / step }
	// A busy shop's cost follows the sum of its lengths, so each machine makes up for the errors so far, bit by bit.
	owed := make([]problem.Time, pre.Machines()+1)
	length := func(p problem.Time, owed *problem.Time) problem.Time {
		if p <= 0 {
			return p
		}
		steps := max(moment(p+*owed/4), 1)
		*owed = min(max(*owed+p-steps*step, -2*step), 2*step)
		return steps
	}
	shop := &problem.Shop{Machines: pre.Shop.Machines}
	for _, ranked := range pre.Jobs {
		job := pre.Shop.Jobs[ranked.Source]
		terms := problem.Terms{Due: &problem.Window{From: moment(ranked.Due.From), To: moment(ranked.Due.To)}, Release: moment(ranked.Release)}
		if job.Length = length(job.Length, &owed[0]); len(pre.Shop.Terms) > 0 {
			terms.Lengths = slices.Clone(pre.Shop.Terms[ranked.Source].Lengths)
		}
		for m, p := range terms.Lengths {
			terms.Lengths[m] = length(p, &owed[m+1])
		}
		shop.Jobs, shop.Terms = append(shop.Jobs, job), append(shop.Terms, terms)
	}
	for _, b := range pre.Shop.Breaks {
		shop.Breaks = append(shop.Breaks, problem.Break{From: moment(b.From), To: moment(b.To), Machine: b.Machine})
	}
	g := &grid{step: step, model: model.Presolve(shop, memory)}
	if g.model == nil {
		return nil
	}
	for _, job := range g.model.Jobs {
		rounded, _ := shop.LengthRange(job.Source)
		exact, _ := pre.Shop.LengthRange(pre.Jobs[job.Source].Source)
		g.ranks, g.stretch = append(g.ranks, model.Job(job.Source)), append(g.stretch, float64(exact)/float64(rounded))
	}
	return g
}

// worth returns what a unit of a job's multiplier is in the true shop. A multiplier pays in part for machine time, so it
// follows that part of the rounding of its job's length.
func (g *grid) worth(j int, follow float64) float64 {
	return follow*g.stretch[j] + (1-follow)*float64(g.step)
}
