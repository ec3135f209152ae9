package solver

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch/factory"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// repairer is the name under which the repaired FactoryOptions.Start appears in results and events.
const repairer = "previous"

// start is an earlier plan, and the best that could be made of it without a search.
type start struct {
	factory *problem.Factory
	checker *verify.FactoryChecker
	old     construct.Layout

	plan    problem.Plan // its Schedule is nil if every repair overflowed
	cost    problem.Cost // problem.CostLimit if the plan misses deadlines or pins
	overrun problem.Time
	intact  bool // it needed no repair
}

// layoutOf returns where a plan, which may lack jobs, has each job of a factory. An empty plan stands for the factory's
// own previous one.
func layoutOf(f *problem.Factory, plan problem.Plan) (construct.Layout, error) {
	shop := f.Base()
	old := slices.Repeat(construct.Layout{construct.Unplaced}, len(shop.Jobs))
	if n := len(plan.Machines); n != 0 && n != len(old) {
		return nil, fmt.Errorf("%w: the earlier plan has machines for %d of %d jobs", problem.ErrInvalid, n, len(old))
	}
	for j := 0; j < len(old) && len(plan.Schedule) == 0; j++ {
		if previous, has := f.Previous(j); has {
			old[j] = previous
		}
	}
	for _, slot := range plan.Schedule {
		switch j := slot.Job; {
		case j < 0 || j >= len(old):
			return nil, fmt.Errorf("%w: the earlier plan has the index %d, which no job has", problem.ErrInvalid, j)
		case old[j] != construct.Unplaced:
			return nil, fmt.Errorf("%w: the earlier plan has job %q twice", problem.ErrInvalid, shop.Label(j))
		case plan.MachineOf(j) < 0 || int(plan.MachineOf(j)) >= shop.MachineCount():
			return nil, fmt.Errorf("%w: the earlier plan has job %q on a machine that does not exist", problem.ErrInvalid, shop.Label(j))
		case slot.Start <= -problem.HorizonLimit || slot.Start >= problem.HorizonLimit:
			return nil, fmt.Errorf("%w: the earlier plan starts job %q beyond the limit of time", problem.ErrInvalid, shop.Label(j))
		}
		old[slot.Job] = problem.Placement{Machine: plan.MachineOf(slot.Job), Start: slot.Start}
	}
	return old, nil
}

func newStart(f *problem.Factory, old construct.Layout) *start {
	s := &start{factory: f, checker: verify.NewFactoryChecker(f), old: old, cost: problem.CostLimit}
	insertions := []construct.Insertion{construct.Last, construct.InTime, construct.Early, construct.First}
	if !slices.Contains(old, construct.Unplaced) {
		if s.consider(old.Plan()); s.cost < problem.CostLimit {
			s.intact = true
			return s
		}
		insertions = insertions[:1]
	}
	indexed := model.NewFactory(f)
	for _, insertion := range insertions {
		for liberty := construct.Slide; liberty <= construct.Switch && (liberty == construct.Slide || len(old) <= mostTiedJobs); liberty++ {
			s.consider(construct.Repair(indexed, old, insertion, liberty).Plan())
		}
	}
	return s
}

func (s *start) consider(plan problem.Plan) {
	if cost, err := s.checker.Plan(plan); err == nil && cost < s.cost {
		s.plan, s.cost, s.overrun = plan, cost, 0
	} else if err != nil && s.cost == problem.CostLimit {
		if overrun, err := s.checker.Overrun(plan); err == nil && (s.overrun == 0 || overrun < s.overrun) {
			s.plan, s.overrun = plan, overrun
		}
	}
}

// settle gives a result the start's plan unless it has a cheaper one.
func (s *start) settle(result *FactoryResult) error {
	if s.cost == problem.CostLimit || s.cost > result.Objective {
		return nil
	}
	if s.cost < result.Objective && result.Status != Optimal {
		result.Method = repairer
	}
	return result.take(s.plan, s.cost)
}

// take replaces the result's plan by a verified one that is no dearer.
func (r *FactoryResult) take(plan problem.Plan, cost problem.Cost) error {
	if cost < r.Bound {
		return fmt.Errorf("%w: %s claims that no schedule costs less than %d, but one costs %d", ErrInternal, r.Method, r.Bound, cost)
	}
	r.Schedule, r.Machines, r.Objective = plan.Schedule, plan.Machines, cost
	if cost == r.Bound {
		r.Status, r.StopReason = Optimal, Proved
	}
	return nil
}

// mostTiedJobs is the size beyond which further repairs take too long, and the short search among equally cheap plans
// would hardly touch a job.
const mostTiedJobs = 100_000

// approach brings a result's plan as near to the earlier one as a quick pass can at no cost.
func (s *start) approach(result *FactoryResult) error {
	if !result.HasPlan() || s.intact && s.cost == result.Objective {
		return nil
	}
	attached := s.factory
	if !attached.Rules().Has(problem.PreviousPlan) {
		attached = attached.Clone()
		attached.SetMoveCosts(0, 0)
		for j, placement := range s.old {
			if placement != construct.Unplaced {
				attached.SetPrevious(j, placement)
			}
		}
	}
	if attached.Validate() != nil {
		return nil
	}
	indexed := model.NewFactory(attached)
	resemble := func(plan problem.Plan) problem.Plan {
		layout := construct.LayoutOf(plan)
		construct.Resemble(indexed, layout, s.old)
		return layout.Plan()
	}
	passes := []func(problem.Plan) problem.Plan{resemble}
	if len(s.old) <= mostTiedJobs {
		passes = append(passes, func(plan problem.Plan) problem.Plan { return factory.BreakTies(attached, plan) }, resemble)
	}
	for _, pass := range passes {
		plan := pass(result.Plan())
		if cost, err := s.checker.Plan(plan); err == nil && cost <= result.Objective {
			if err := result.take(plan, cost); err != nil {
				return err
			}
		}
	}
	return nil
}

// Frozen is a factory in which the first jobs of an earlier plan stay put. Later releases may add fields.
type Frozen struct {
	// Factory pins each frozen job, and bars it from all machines but its own.
	Factory *problem.Factory
	// Jobs are those that are frozen, and Slid those of them that could not keep their start. Both rise.
	Jobs, Slid []int
	// Loose are the jobs that were to start in time, and yet are not frozen: their machines can no longer run them, or
	// they have other pins.
	Loose []int

	_ struct{}
}

// Freeze keeps each job that an earlier plan starts before a time on its machine, and at its start. Where it cannot start
// then, it keeps its place in the machine's order and slides just as far as needed. The plan is as for
// FactoryOptions.Start. Errors wrap problem.ErrInvalid.
func Freeze(f *problem.Factory, plan problem.Plan, until problem.Time) (Frozen, error) {
	if err := f.Validate(); err != nil {
		return Frozen{}, err
	}
	old, err := layoutOf(f, plan)
	if err != nil {
		return Frozen{}, err
	}
	shop, repaired := ownJobs(f.Base()), construct.Repair(model.NewFactory(f), old, construct.Last, construct.Slide)
	frozen := Frozen{Factory: f.WithBase(shop)}
	for j, now := range repaired {
		pin, pinned := f.Pin(j)
		switch length := shop.Length(j, now.Machine); {
		case old[j] == construct.Unplaced || old[j].Start >= until:
		case length == 0 && now != old[j]: // a milestone just follows the work
		case pinned && old[j].Start < 0 && now.Machine == old[j].Machine: // it is under way
		case now.Machine != old[j].Machine || pinned && pin != old[j].Start:
			frozen.Loose = append(frozen.Loose, j)
		default:
			if frozen.Jobs = append(frozen.Jobs, j); !pinned && now.Start != old[j].Start {
				frozen.Slid = append(frozen.Slid, j)
			}
			if !pinned {
				frozen.Factory.SetPin(j, now.Start)
			}
			if shop.MachineCount() > 1 {
				shop.Terms[j].Lengths = slices.Repeat([]problem.Time{problem.Barred}, shop.MachineCount())
				shop.Terms[j].Lengths[now.Machine] = length
			}
		}
	}
	return frozen, frozen.Factory.Validate()
}

// ownJobs returns a copy of a shop whose Jobs and Terms may be changed, and which has Terms for each job.
func ownJobs(shop *problem.Shop) *problem.Shop {
	own := *shop
	own.Jobs, own.Terms = slices.Clone(shop.Jobs), make([]problem.Terms, len(shop.Jobs))
	copy(own.Terms, shop.Terms)
	return &own
}
