// Package bench measures methods on instances and checks every result.
//
// Cases run one after the other, so that each has the machine to itself. A case's time is that of solver.SolveFactory
// alone, without reading, generating and checking.
package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// Instance is one problem to measure.
type Instance struct {
	*format.Factory
	Number int // the seed, or the place in the file from 1
	// Factor is what the due date came from, or nil. Only a window has a FactorTo.
	Factor, FactorTo *format.Decimal
	Best             *format.Decimal // the least cost known, or nil
}

// FactorText gives the due factor as --due-factor takes it, or "".
func (in Instance) FactorText() string {
	switch {
	case in.Factor == nil:
		return ""
	case in.FactorTo == nil:
		return in.Factor.String()
	}
	return fmt.Sprintf("%v..%v", in.Factor, in.FactorTo)
}

// Set is the instances of a file, or of one family and size.
type Set struct {
	Name    string
	IsFile  bool
	Jobs    int  // 0 if the instances differ in it
	HasBest bool // some instance has
	// Lists is how many job lists there are. Load returns the instances of one, from 0, and the same each time.
	Lists int
	Load  func(list int) ([]Instance, error)
}

// Describe names an instance of the set in a message.
func (s Set) Describe(in Instance) string {
	text := fmt.Sprintf("%s with %d jobs, seed %d", s.Name, len(in.Base().Jobs), in.Number)
	if s.IsFile {
		text = fmt.Sprintf("%s, instance %d", s.Name, in.Number)
	}
	if in.Factor != nil {
		text += ", due factor " + in.FactorText()
	}
	return text
}

// Entrant is a method, or the portfolio, with its limits.
type Entrant struct {
	Name    catalog.Name
	Options solver.Options
}

// Case is one entrant's result on one instance.
type Case struct {
	Entrant catalog.Name
	Set     Set
	Instance
	// Refusal says why the method does not fit. Result is then empty.
	Refusal error
	Result  solver.FactoryResult

	metAfter time.Duration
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
	// Unknown counts the cases that ended with neither a plan nor a proof. WithBest counts those that ran and have a best
	// known cost, and Met those of them that were no dearer.
	Unknown, WithBest, Met int

	ratios    int
	logRatios float64
}

// Mean returns the mean time of the cases that ran.
func (g Group) Mean() time.Duration { return g.Total / time.Duration(max(g.Cases-g.Refused, 1)) }

// Add takes in the figures of another group.
func (g *Group) Add(other Group) {
	g.Cases += other.Cases
	g.Proved += other.Proved
	g.Refused += other.Refused
	g.Unknown += other.Unknown
	g.WithBest += other.WithBest
	g.Met += other.Met
	g.ratios += other.ratios
	g.logRatios += other.logRatios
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
	// StopAtBest ends a case once it has a plan as cheap as the best known.
	StopAtBest bool
	OnCase     func(Case) error
	OnGroup    func(Group) error
	OnList     func() // if not nil, is called when an entrant has finished a job list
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
	for list := range set.Lists {
		instances, err := set.Load(list)
		if err != nil {
			return group, err
		}
		for _, in := range instances {
			one := Case{Entrant: entrant.Name, Set: set, Instance: in}
			if err = p.solve(ctx, &one, entrant.Options); errors.Is(err, solver.ErrDoesNotFit) {
				one.Refusal, err = measured.In(flow.Task{Shop: in.BaseShop(), Factory: in.Factory}, err), nil
			} else if err == nil {
				err = check(in.Factory.Factory, one.Result, known, group.Cases)
			}
			if err != nil {
				return group, fmt.Errorf("%s on %s: %w", entrant.Name, set.Describe(in), err)
			}
			if ctx.Err() != nil {
				return group, nil
			}
			group.Add(one.figures())
			if err := p.OnCase(one); err != nil {
				return group, err
			}
		}
		if p.OnList != nil {
			p.OnList()
		}
	}
	return group, nil
}

func (p *Plan) solve(ctx context.Context, one *Case, options solver.Options) (err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	one.metAfter = math.MaxInt64
	if observe := options.Observe; one.Best != nil {
		options.Observe = func(event solver.Event) {
			if observe != nil {
				observe(event)
			}
			if event.Kind == solver.NewSchedule && one.meets(event.Objective) {
				if one.metAfter = min(one.metAfter, event.Elapsed); p.StopAtBest {
					stop()
				}
			}
		}
	}
	one.Result, err = solver.SolveFactory(ctx, one.Factory.Factory, solver.FactoryOptions{Options: options})
	return err
}

func (c Case) figures() Group {
	figures := Group{Cases: 1, Total: c.Result.Elapsed, Longest: c.Result.Elapsed, Nodes: c.Result.Nodes}
	switch {
	case c.Refusal != nil:
		return Group{Cases: 1, Refused: 1}
	case c.Result.Status == solver.Feasible:
		figures.WorstGap = c.Result.Gap()
	case c.Result.Status == solver.Unknown:
		figures.Unknown = 1
	default:
		figures.Proved = 1
	}
	if c.Best != nil {
		figures.WithBest = 1
	}
	if _, met := c.Met(); met {
		figures.Met = 1
	}
	if ratio, ok := c.Ratio(); ok {
		figures.ratios, figures.logRatios = 1, math.Log(ratio)
	}
	return figures
}

// bracket holds what the entrants so far have shown about one optimum.
type bracket struct{ bound, cost problem.Cost }

// check verifies a result and holds it against those of the earlier entrants for the same index in the set.
// Without a plan the cost is problem.CostLimit, and so is the bound of a proof that there is none.
func check(factory *problem.Factory, result solver.FactoryResult, known map[int]bracket, index int) (err error) {
	cost := problem.CostLimit
	if result.HasPlan() {
		cost, err = verify.FactoryPlan(factory, result.Plan())
	}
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
	if now.bound > now.cost && now.bound == problem.CostLimit {
		return fmt.Errorf("%w: it is called infeasible, and has a schedule of cost %d", solver.ErrInternal, now.cost)
	} else if now.bound > now.cost {
		return fmt.Errorf("%w: the bound %d lies above a schedule of cost %d", solver.ErrInternal, now.bound, now.cost)
	}
	known[index] = now
	return nil
}
