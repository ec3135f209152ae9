package disjunctive

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func loaded(source *problem.Factory) *Graph {
	f := model.NewFactory(source)
	g := New(f)
	g.Rates = Rates{Overrun: 1000, Changeover: 0.5, End: 0.25}
	g.Load(construct.LayoutOf(construct.FactoryPlan(f)))
	return g
}

// tryInsertion moves a random job to a random place, with no care for cycles.
func tryInsertion(g *Graph, random *rand.Rand, limit float64) (tried, passed bool) {
	j := Job(random.IntN(len(g.Steps)))
	step, node := &g.Steps[j], g.Nodes[j]
	lane := g.Lanes[step.Machines[random.IntN(len(step.Machines))]]
	at := random.IntN(len(lane) - 1)
	if step.Milestone || lane[at] == j || lane[at+1] == j {
		return false, false
	}
	g.Begin()
	g.Link(node.Prev, node.Next)
	g.Link(lane[at], j)
	g.Link(j, lane[at+1])
	g.Free(j)
	if passed = g.Time(limit); passed {
		g.Balance()
	}
	return true, passed
}

func TestTrialsKeepThePlanSoundAndItsCostTrue(t *testing.T) {
	for seed := range uint64(300) {
		source, random := testinstance.DrawFactory(seed, 12), rand.New(rand.NewPCG(seed, 1))
		g, checker := loaded(source), verify.NewFactoryChecker(source)
		for range min(60*len(g.Steps), 60) {
			before, cost := slices.Clone(g.Nodes[:len(g.Steps)]), g.Cost
			switch tried, passed := tryInsertion(g, random, float64(random.IntN(200))); {
			case passed:
				g.Commit()
			case tried:
				if g.Undo(); g.Cost != cost || !slices.Equal(before, g.Nodes[:len(g.Steps)]) {
					t.Fatalf("seed %d: undoing a trial left a change", seed)
				}
			}
			layout := make(construct.Layout, len(g.Steps))
			for j := range layout {
				layout[j] = g.Placement(Job(j))
			}
			account, err := checker.Account(layout.Plan())
			if err != nil || float64(account.Overrun) != g.Overrun || float64(account.Costs.Total()) != g.OwnCost() {
				t.Fatalf("seed %d: the graph has cost %v and overrun %v, and verify says %+v, %v", seed, g.OwnCost(), g.Overrun, account, err)
			}
		}
	}
}

// Costs are convex and the constraints are differences, so a timing is optimal if no set of jobs gains by one step.
func TestNoSetOfJobsGainsByMovingWithoutPauses(t *testing.T) {
	checked := 0
	for seed := range uint64(400) {
		source := testinstance.DrawFactoryWith(seed, 8, problem.Changeovers|problem.Deadlines|problem.Pins|problem.Precedence|problem.PreviousPlan)
		source.Base().Breaks = nil
		g, random := loaded(source), rand.New(rand.NewPCG(seed, 2))
		for range min(10*len(g.Steps), 10) {
			if tried, passed := tryInsertion(g, random, unlimited); passed {
				g.Commit()
			} else if tried {
				g.Undo()
			}
			for set := range 2 << len(g.Steps) {
				if gain, feasible := gainOfShifting(g, set>>1, problem.Time(set&1*2-1)); feasible && gain > 0 {
					t.Fatalf("seed %d: the jobs %b gain %v by moving", seed, set>>1, gain)
				} else if feasible {
					checked++
				}
			}
		}
	}
	if checked < 10_000 {
		t.Errorf("only %d shifts were feasible", checked)
	}
}

func gainOfShifting(g *Graph, set int, direction problem.Time) (gain float64, feasible bool) {
	by := func(j Job) problem.Time { return direction * problem.Time(set>>j&1) }
	for j := range Job(len(g.Steps)) {
		node := &g.Nodes[j]
		earliest := max(g.Steps[j].Release, g.Nodes[node.Prev].End+by(node.Prev)+node.Gap)
		for _, a := range g.Into[j] {
			earliest = max(earliest, g.Nodes[g.Arcs[a].From].End+by(g.Arcs[a].From)+g.Arcs[a].Wait)
		}
		if node.Start+by(j) < earliest {
			return 0, false
		}
		gain += node.Price - g.PriceAt(j, node.Start+by(j), node.End+by(j))
	}
	return gain, true
}

// Work stands in for the clock, so a search would pass its limit by whatever is left uncounted.
func TestAJobThatWaitsForAllOthersCostsLinearWork(t *testing.T) {
	const n = 10_000
	shop := &problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: 1, Beta: 1}}, n+1), Machines: 100, Due: problem.At(500)}
	shop.Jobs[n].Alpha = 1
	source := problem.NewFactory(shop)
	for j := range n {
		source.AddPredecessor(n, problem.Predecessor{Job: j})
	}
	g := loaded(source)
	if g.Work > n*n/4 {
		t.Errorf("loading took %d of work", g.Work)
	}
	g.Work = 0
	g.Begin()
	if g.Hold(n, 0); !g.Time(unlimited) || g.Work < n {
		t.Errorf("retiming the last job counted %d of work", g.Work)
	}
}
