package search

import (
	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/internal/errjoin"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// rootTolerance is how far below the relaxation's optimum the root's bound may lie, in cost units.
const rootTolerance = 0.05

// director is the explorer that owns the root, starts each pass and publishes the bounds.
type director struct {
	*explorer
	root     node
	rootBest problem.Cost // the root holds every schedule that costs less
	bound    problem.Cost // the best that this search has proved
	current  bool         // the tangent is the root's
}

// direct opens the case of all schedules.
func (s *search) direct(task plugin.Task) *director {
	room := int64(s.catalog.Instance.DueDate)
	if s.f2 {
		room = s.catalog.TotalLength
	}
	root := node{Case: cases.Root(s.catalog, room, s.catalog.Greedy(room)), proof: s.newProof()}
	return &director{explorer: s.explorer(task), root: root, rootBest: problem.CostLimit}
}

// newProof returns the opening steps of a proof, or nil when not certifying.
func (s *search) newProof() *proof.Node {
	if !s.certifying {
		return nil
	}
	opening := &proof.Node{}
	if s.f2 {
		opening.Unrestricted()
	}
	return opening
}

// passes searches the root again and again, each time for schedules up to a higher aim.
//
// A good schedule fixes most jobs, but rounding finds none when the due date binds. An aim just above the bound stands
// in for it. A pass that finds nothing raises the bound past its aim, and one that finds something is the proof.
func (d *director) passes() error {
	if err := d.bySorting(); err != nil || d.decided() {
		return err
	}
	if d.relaxRoot(); d.f2 && !d.mayFit() {
		return nil
	}
	if err := d.offerRoot(); err != nil {
		return err
	}
	floor := d.tangent.Value()
	pace := newPace(d.root.Case)
	for !d.decided() && !d.halted.Load() {
		if d.best() < d.rootBest {
			if d.shrinkRoot(); d.f2 && !d.decided() && !d.mayFit() {
				return nil
			}
			continue
		}
		// An aim that falls just short of the best schedule would be followed by nearly the same pass.
		d.aim = d.best() - 1
		if aim := max(floor, float64(d.bound)-1) + pace.step; aim+pace.step/2 < float64(d.aim) {
			d.aim = min(max(problem.Cost(aim), d.bound), d.aim)
		}
		before := d.totalWork()
		if err := d.pass(); err != nil {
			return err
		}
		pace.adjust(float64(d.aim)-floor, d.totalWork()-before)
	}
	return nil
}

// pass closes the root at the current aim, unless the search is halted.
func (d *director) pass() error {
	whole, rest := d.root.proof.Then()
	d.current = false
	d.proofBytes.Store(0)
	err := errjoin.Distinct(d.explore(node{Case: d.copyOf(d.root.Case), proof: rest}), d.task.Join())
	if err == nil && !d.halted.Load() {
		d.prove(d.cutoff()+1, whole)
	}
	if crowd := d.crowd.Swap(0); err == nil && crowd > 0 {
		d.thinOut(min(crowd, d.maxActive) / 2)
		return d.pass()
	}
	return err
}

// thinOut frees the memory of a halted pass, and lets the search go on with fewer explorers.
func (d *director) thinOut(explorers int64) {
	d.maxActive = max(explorers, 1)
	d.task.Logf("memory is short, so the search goes on with fewer threads")
	for _, e := range append(d.spare, d.explorer) {
		e.dropSweeper()
	}
	d.spare, d.stack, d.unused, d.held = nil, nil, nil, 0
	// If the task has stopped too, this halts the search again.
	d.halted.Store(false)
	d.spend(0)
}

// shrinkRoot drops from the root, for good, what cannot beat the best schedule.
func (d *director) shrinkRoot() {
	if !d.current {
		d.relaxRoot()
	}
	d.rootBest = d.best()
	if d.bound < d.rootBest && d.tighten(d.root, d.tangent.Gap(d.rootBest-1)) {
		d.relaxRoot()
	}
}

// relaxRoot bounds the root and publishes that bound, even when the search is halted meanwhile.
func (d *director) relaxRoot() {
	whole, rest := d.root.proof.Then()
	if least, most := d.root.Loads(); least > most {
		rest.Empty()
		d.prove(problem.CostLimit, whole)
		return
	}
	d.relax(d.root.Case, rootTolerance)
	d.current = true
	rest.Point(d.root.Case, &d.tangent)
	rest.Close()
	d.prove(d.tangent.Bound(), whole)
}

// offerRoot offers the rounded root. If that overshoots the due date a little, its last early job straddles.
func (d *director) offerRoot() error {
	d.choice = d.root.Round(d.choice)
	return d.offer(d.root.Case, d.choice, -1)
}

// prove publishes a bound for the root. The root has lost the schedules that cost rootBest or more, so that caps it.
func (d *director) prove(bound problem.Cost, steps *proof.Node) {
	bound = min(bound, d.rootBest)
	d.bound = max(d.bound, bound)
	if steps != nil {
		d.insider.Prove(bound, steps)
	} else {
		d.task.RaiseBound(bound)
	}
}

// decided reports whether the bound has met the best cost.
func (d *director) decided() bool { return d.bound >= d.best() }

// pace chooses how far each aim lies above the last, so that each pass takes a few times the work of the one before.
// Smaller steps repeat too much work, and larger ones overshoot the optimum, where work grows fast.
type pace struct {
	step     float64
	growth   float64
	lastWork int64
}

// newPace begins with a low guess of what rounding the root's split jobs will cost.
func newPace(root *cases.Case) pace {
	return pace{step: max(surveyOf(root).saving/2, 1), growth: 1}
}

func (p *pace) adjust(reached float64, work int64) {
	switch {
	case p.lastWork == 0:
	case work < 2*p.lastWork:
		p.growth = min(p.growth*1.5, 1)
	case work > 5*p.lastWork:
		p.growth = max(p.growth/2, 0.05)
	}
	p.step, p.lastWork = max(reached*p.growth, 1), work
}
