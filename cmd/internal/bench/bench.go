// Package bench measures methods on generated instances and checks every result.
//
// Cases run one after the other, so that each has the machine to itself. A case's time is that of solver.Solve alone,
// without generating and checking.
package bench

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// Set is the instances of one family and size: one for each seed and due factor.
type Set struct {
	Family           generate.Family
	Jobs             int
	FirstSeed, Seeds int
	Factors          []format.Decimal
}

// Size returns the number of instances.
func (s Set) Size() int { return s.Seeds * len(s.Factors) }

// Entrant is a method, or the portfolio, with its limits.
type Entrant struct {
	Name    catalog.Name
	Options solver.Options
}

// Case is one entrant's result on one instance.
type Case struct {
	Entrant catalog.Name
	Set     Set
	Seed    int
	Factor  format.Decimal
	DueDate problem.Time
	// Refusal says why the method does not fit. Result is then empty.
	Refusal error
	Result  solver.Result
}

// Group sums up one entrant's cases on one Set.
type Group struct {
	Entrant                catalog.Name
	Set                    Set
	Cases, Proved, Refused int
	Total, Longest         time.Duration
	WorstGap               float64
	Nodes                  int64
	// PeakMemory is the most bytes that the Go runtime held. It leaves out a HiGHS library's own memory.
	PeakMemory uint64
}

// Mean returns the mean time of the cases that ran.
func (g Group) Mean() time.Duration { return g.Total / time.Duration(max(g.Cases-g.Refused, 1)) }

// Add takes in the figures of another group.
func (g *Group) Add(other Group) {
	g.Cases += other.Cases
	g.Proved += other.Proved
	g.Refused += other.Refused
	g.Total += other.Total
	g.Nodes += other.Nodes
	g.Longest = max(g.Longest, other.Longest)
	g.WorstGap = max(g.WorstGap, other.WorstGap)
	g.PeakMemory = max(g.PeakMemory, other.PeakMemory)
}

// Plan runs each entrant on each set. An error from OnCase or OnGroup ends it.
type Plan struct {
	Sets     []Set
	Entrants []Entrant
	OnCase   func(Case) error
	OnGroup  func(Group) error
}

// Run stops at the first result that fails its check, with an error that wraps solver.ErrInternal. When ctx is
// cancelled it drops the case in hand, reports the group so far and returns nil.
func (p *Plan) Run(ctx context.Context) error {
	for _, set := range p.Sets {
		known := map[int]bracket{}
		for _, entrant := range p.Entrants {
			group, err := p.runGroup(ctx, set, entrant, known)
			if err == nil && group.Cases > 0 {
				err = p.OnGroup(group)
			}
			if err != nil || ctx.Err() != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) runGroup(ctx context.Context, set Set, entrant Entrant, known map[int]bracket) (group Group, err error) {
	group = Group{Entrant: entrant.Name, Set: set}
	stop := watchMemory()
	defer func() { group.PeakMemory = stop() }()
	for s := range set.Seeds {
		jobs, err := catalog.Jobs(set.Family, set.Jobs, set.FirstSeed+s)
		if err != nil {
			return group, err
		}
		for f, factor := range set.Factors {
			in, err := (&format.JobList{Jobs: jobs}).WithDueFactor(factor)
			if err != nil {
				return group, err
			}
			one := Case{Entrant: entrant.Name, Set: set, Seed: set.FirstSeed + s, Factor: factor, DueDate: in.DueDate}
			one.Result, err = solver.Solve(ctx, &in.Instance, entrant.Options)
			if errors.Is(err, solver.ErrDoesNotFit) {
				one.Refusal, err = err, nil
			} else if err == nil {
				err = check(&in.Instance, one.Result, known, s*len(set.Factors)+f)
			}
			if err != nil {
				return group, fmt.Errorf("%s on %s with %d jobs, seed %d, due factor %v: %w", entrant.Name, set.Family, set.Jobs, one.Seed, factor, err)
			}
			if ctx.Err() != nil {
				return group, nil
			}
			group.Add(one.figures())
			if err := p.OnCase(one); err != nil {
				return group, err
			}
		}
	}
	return group, nil
}

func (c Case) figures() Group {
	figures := Group{Cases: 1, Total: c.Result.Elapsed, Longest: c.Result.Elapsed, WorstGap: c.Result.Gap(), Nodes: c.Result.Nodes}
	if c.Refusal != nil {
		figures.Refused = 1
	} else if c.Result.Status == solver.Optimal {
		figures.Proved = 1
	}
	return figures
}

// bracket holds what the entrants so far have shown about one optimum.
type bracket struct{ bound, cost problem.Cost }

// check verifies a result and holds it against those of the earlier entrants for the same index in the set.
func check(in *problem.Instance, result solver.Result, known map[int]bracket, index int) error {
	cost, err := verify.Schedule(in, result.Schedule)
	switch {
	case err != nil:
		return fmt.Errorf("%w: the schedule is infeasible: %w", solver.ErrInternal, err)
	case cost != result.Objective:
		return fmt.Errorf("%w: the schedule costs %d, not %d", solver.ErrInternal, cost, result.Objective)
	case result.Status == solver.Optimal && result.Bound != cost:
		return fmt.Errorf("%w: cost %d is called optimal with the bound %d", solver.ErrInternal, cost, result.Bound)
	}
	now := bracket{result.Bound, cost}
	if before, seen := known[index]; seen {
		now = bracket{max(now.bound, before.bound), min(now.cost, before.cost)}
	}
	if now.bound > now.cost {
		return fmt.Errorf("%w: the bound %d lies above a schedule of cost %d", solver.ErrInternal, now.bound, now.cost)
	}
	known[index] = now
	return nil
}
