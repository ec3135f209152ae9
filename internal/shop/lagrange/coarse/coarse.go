// Package coarse finds assignment multipliers for a shop whose network would be large, and the bound that they give.
//
// Floats seek the multipliers on ever finer grids of time, in a sketch of the network that holds only each job's cheap
// places. None of that is trusted. [Evaluate] computes the bound in integers on the shop's own times, so the rounding
// to a grid costs only what it does to the multipliers.
package coarse

import (
	"cmp"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	// A job of mean length takes at least firstSteps of the first grid, and fewer than mostSteps of the last.
	firstSteps, mostSteps = 6, 1500
	finer                 = 4 // from one grid to the next
	reheat                = 2 // of the temperature, on each new grid
	mostArcs              = 4 << 20
	visitsPerJob          = 250_000 // of one evaluation
	mostRounds            = 60      // on one grid
	// A job's cap is headroom times its multiplier, and a little more.
	headroom, highestCap = 1.3, 1 << 50
	// enough is the share of the bound that may stay ungained, times the steps of a job of mean length.
	enough = 0.3
)

// Ascent is a search for multipliers. Its caller sets the exported fields.
type Ascent struct {
	Model       *model.Presolved
	Multipliers []float64 // by job
	Temperature float64
	Typical     float64 // the mean cost of a job in a good plan
	Memory      int64
	Work        *meter.Meter
	// Raise gets the bound of each new Multipliers, with the mean start of each job on the weighted paths, and returns
	// whether to go on.
	Raise func(bound problem.Cost, starts []float64) bool

	follow float64 // see grid.worth; 0 until the first bound
}

// Run improves the multipliers on each grid that fits, and reports whether there was one.
func (a *Ascent) Run() (moved bool) {
	length := float64(a.Model.Shop.TotalLength()) / float64(len(a.Model.Shop.Jobs))
	step := problem.Time(1)
	a.Temperature /= reheat
	for float64(2*step*firstSteps) <= length {
		step *= 2
	}
	for length/float64(step) < mostSteps {
		g := newGrid(a.Model, step, a.Memory/4)
		if g == nil || !a.ascend(g, enough*float64(step)/length) {
			break
		}
		if moved = true; step == 1 {
			break
		}
		step = max(step/finer, 1)
	}
	return moved
}

// ascend cools the multipliers on a grid until they can gain at most a share of the bound, and returns whether to go on.
func (a *Ascent) ascend(g *grid, share float64) bool {
	search := assignment.NewSearch(make([]float64, len(g.ranks)), reheat*a.Temperature/float64(g.step))
	for j, rank := range g.ranks {
		search.Multipliers[j] = a.Multipliers[rank] / g.worth(j, cmp.Or(a.follow, 1))
	}
	var sketch *network.Graph
	var steps float64
	caps := make([]problem.Cost, len(g.ranks))
	for range mostRounds {
		// A place that costs more than its job earns is on no shortest path, so a sketch serves up to its caps.
		if outgrown(search.Multipliers, caps) || sketch == nil {
			room := a.Typical/float64(g.step) + 4*search.Temperature
			for j, multiplier := range search.Multipliers {
				caps[j] = problem.Cost(min(headroom*max(multiplier, 0)+room, highestCap)) + 1
			}
			if sketch = network.Sketch(g.model, caps, int(min(a.Memory/network.BytesPerArc/3, mostArcs)), a.Work); sketch == nil || sketch.Empty() {
				return false
			}
			steps = sketch.MostSteps()
		}
		rounded, fits := network.Round(search.Multipliers, slices.Max(caps), steps)
		if !fits || !a.Work.Spend(8*sketch.Size()) {
			return false
		}
		labels := sketch.Label(rounded)
		mix := search.Step(labels, network.Never/4, a.Work)
		if !search.Settled() || outgrown(search.Multipliers, caps) {
			continue
		}
		starts := make([]float64, len(g.ranks))
		for j, start := range mix.MeanStarts() {
			starts[g.ranks[j]] = start * float64(g.step)
		}
		isLast := mix.Spread() < share*math.Max(labels.Float(labels.Bound), 1)
		if bound, ok := a.carryOver(g, search, g.step > 1 && (isLast || a.follow == 0)); !ok || !a.Raise(bound, starts) {
			return false
		}
		if isLast {
			break
		}
	}
	return true
}

// carryOver takes a grid's multipliers to the true shop, and returns their bound. If careful, it tries several ways.
func (a *Ascent) carryOver(g *grid, search *assignment.Search, careful bool) (problem.Cost, bool) {
	ways, best := []float64{a.follow}, problem.Cost(-1)
	if careful {
		ways = []float64{0.5, 0.75, 1}
	}
	a.Temperature = search.Temperature * float64(g.step)
	for _, follow := range ways {
		multipliers := make([]float64, len(g.ranks))
		for j, rank := range g.ranks {
			multipliers[rank] = search.Multipliers[j] * g.worth(j, follow)
		}
		bound, ok := Evaluate(a.Model, multipliers, a.Memory/4, visitsPerJob*float64(len(g.ranks)), a.Work)
		if !ok {
			return 0, false
		}
		if bound > best {
			best, a.Multipliers, a.follow = bound, multipliers, follow
		}
	}
	return best, true
}

func outgrown(multipliers []float64, caps []problem.Cost) bool {
	for j, multiplier := range multipliers {
		if multiplier > float64(caps[j]) {
			return true
		}
	}
	return false
}
