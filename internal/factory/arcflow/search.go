package arcflow

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// Record is what a search needs of a plugin.FactoryTask, and a way to ask for more or less of the race.
type Record interface {
	Best() problem.Cost
	Plan() problem.Plan
	Offer(plan problem.Plan) (problem.Cost, error)
	RaiseBound(bound problem.Cost)
	CountNodes(nodes int64)
	Logf(format string, args ...any)
	Expect(prospect Prospect)
}

// Prospect is what more work is likely to bring.
type Prospect int

// The prospects, from the best to the worst.
const (
	Proof Prospect = iota
	BetterBound
	Little
)

// effort says which means a search uses. Any values give the same optimum.
type effort struct {
	// The capacity relaxation runs first if there are more jobs than this.
	capacityAbove int
	// A class with at most this many jobs has a family for each.
	fewJobs int
	// A network with at most this many arcs is its own core.
	smallNetwork int
	// Labelling may take this many times the work of tuning, at the root and in any other part.
	rootLabelling, partLabelling int
}

var usualEffort = effort{capacityAbove: 64, fewJobs: 24, smallNetwork: 3000, rootLabelling: 3, partLabelling: 1}

const (
	// The first grid has this many cells to a mean job, and each next one is that much finer.
	firstCells, refinement = 6, 4
	// A gap below this part of the cost may well be closed. With more jobs than this, it must be as many times smaller.
	promisingGap, promisingJobs = 0.1, 100
	// learntSteps is the memory of L-BFGS, and bytesPerRow what it then takes for each multiplier.
	learntSteps = 20
	bytesPerRow = 16*learntSteps + 100
)

type search struct {
	*classes
	effort
	record  Record
	checker *verify.FactoryChecker
	memory  plugin.Bytes
	work    *meter.Meter
	random  *rand.Rand

	prover steps.Prover // nil unless the record wants proofs
	proved problem.Cost // to the prover

	horizon, size problem.Time // of the root's grid
	bound         problem.Cost
	leader        *leader
	factory       func() *model.Factory // as the searches for plans see it
	judge         judge
	open          []*part // the parts that branching has not yet settled, but for the one in hand
	// priced says that the prices on time have left a network little to gain.
	priced bool
	// tooShort says that a part cannot be settled without a later horizon.
	tooShort bool
}

// Solve searches until the bound meets the best cost or spend says to stop. Without any plan, that cost is
// problem.CostLimit.
func Solve(m *lanes.Model, record Record, memory plugin.Bytes, spend func(plugin.Work) bool) error {
	return usualEffort.solve(m, record, memory, spend)
}

func (e effort) solve(m *lanes.Model, record Record, memory plugin.Bytes, spend func(plugin.Work) bool) error {
	for given := m; ; {
		// The first plan cuts off so much that it pays to start again. So does a far cheaper one, as the ceiling limits the
		// scale of the multipliers.
		const farCheaper = 1000
		first := record.Best()
		hadPlan, goOn := first < problem.CostLimit, true
		outdated := func() bool { return !hadPlan && record.Best() < first || record.Best() < first/farCheaper }
		s := &search{effort: e, record: record, checker: verify.NewFactoryChecker(m.Factory), memory: memory, random: rand.New(rand.NewPCG(1, 2))}
		s.work = meter.New(func(work plugin.Work) bool {
			goOn = spend(work)
			return goOn && !outdated()
		})
		s.prover = steps.ProverOf(record)
		switch err := s.run(m); {
		case !goOn || err != nil && !outdated():
			return err
		case err != nil || s.work.Stopped():
			m = given
		case s.prover != nil && !hadPlan && s.classes != nil && s.proved == s.ceiling && m == given:
			// No plan costs that much, but a certificate shows that there is none only without the costs.
			m = given.Costless()
		default:
			return nil
		}
	}
}

func (s *search) run(m *lanes.Model) (err error) {
	best, plan := s.record.Best(), s.record.Plan()
	if best == 0 {
		return nil
	}
	if s.classes, err = newClasses(m, best, s.fewJobs, s.prover == nil, s.memory/4, s.work); s.classes == nil {
		return err
	}
	if slices.ContainsFunc(s.ofJob, func(ids []strandID) bool { return len(ids) == 0 }) {
		s.prove(s.ceiling, s.recordStranded)
		s.raise(s.ceiling)
		return nil
	}
	for k := 0; s.prover != nil && k < len(s.list); k++ {
		s.list[k].settled = piecewise.Forever
	}
	s.factory = sync.OnceValue(func() *model.Factory { return model.NewFactory(m.Factory) })
	if best == problem.CostLimit {
		plan = construct.FactoryPlan(s.factory())
	}
	s.horizon = s.lastEnd(plan)
	s.lengthen(8)
	if len(m.Jobs) > s.capacityAbove {
		s.priceCapacity()
		s.priced = s.routed && len(m.Jobs) > 4*s.capacityAbove
		s.raise(s.bound)
	}
	if s.bound >= s.cutoff() || s.work.Stopped() {
		return nil
	}
	return s.refine()
}

// refine tunes the root and settles it, with a later horizon for as long as that binds.
func (s *search) refine() error {
	jobs := len(s.ofJob)
	root := &part{multipliers: multipliers{values: make([]float64, jobs)}, minimiser: lbfgs.New(learntSteps)}
	root.temperature, s.size = float64(s.cutoff())/float64(4*jobs), s.meanLength()/firstCells
	for {
		if err := s.approach(root); err != nil || s.done(root) {
			return err
		}
		if root.whole {
			// This is the best bound that a certificate can hold. The search goes on for better plans.
			s.cool(root, 3*sharp, 0)
			if root.whole = false; s.done(root) {
				return nil
			}
		}
		if err := s.settle(root); err != nil || !s.tooShort {
			return err
		}
		if s.horizon == s.model.Horizon {
			return fmt.Errorf("%w: a job runs past the horizon", plugin.ErrGaveUp)
		}
		s.lengthen(2)
	}
}

func (s *search) done(p *part) bool { return p.bound >= s.cutoff() || s.work.Stopped() }

func (s *search) cutoff() problem.Cost { return min(s.record.Best(), s.ceiling) }

// lengthen puts off the horizon by a job, and by one part in some.
func (s *search) lengthen(parts problem.Time) {
	s.horizon = min(s.horizon+s.horizon/parts+s.meanLength(), s.model.Horizon)
}

// report raises the record's bound to the least of all parts.
func (s *search) report(p *part) {
	bound := p.bound
	for _, other := range s.open {
		bound = min(bound, other.bound)
	}
	s.raise(bound)
}

func (s *search) raise(bound problem.Cost) {
	best := s.record.Best()
	if s.bound = max(s.bound, min(bound, best, s.ceiling)); s.bound == s.ceiling && best == problem.CostLimit {
		s.record.RaiseBound(problem.CostLimit)
		return
	}
	s.record.RaiseBound(s.bound)
	switch {
	case s.promising(s.bound):
		s.record.Expect(Proof)
	case len(s.open) > 0 || s.priced:
		s.record.Expect(Little)
	default:
		s.record.Expect(BetterBound)
	}
}

func (s *search) promising(bound problem.Cost) bool {
	gap := promisingGap * min(promisingJobs/float64(len(s.ofJob)), 1)
	return float64(bound) >= (1-gap)*float64(s.cutoff())
}

func (s *search) lastEnd(plan problem.Plan) (end problem.Time) {
	for _, slot := range plan.Schedule {
		for i := range s.model.Jobs[slot.Job].Modes {
			if mode := &s.model.Jobs[slot.Job].Modes[i]; mode.Machine == plan.MachineOf(slot.Job) {
				end = max(end, mode.RealEnd(mode.Clock.Working(slot.Start)))
			}
		}
	}
	return end
}
