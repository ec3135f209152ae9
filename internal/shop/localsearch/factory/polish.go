package factory

import (
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// polishingHeat is a multiple of a typical price. It keeps the outline of a plan that a relaxation has led to.
const polishingHeat = 0.15

// Polish cools a rough plan from a low temperature for about some work, and returns the best that it met. Both plans keep
// the precedences, and may miss deadlines and pins.
func Polish(f *model.Factory, rough problem.Plan, work plugin.Work, spend func(plugin.Work) bool) problem.Plan {
	w := newWorker(f, alone{spend: spend}, newTeam(), 0, endless)
	if w.load(construct.LayoutOf(rough)); len(w.movable) > 0 {
		w.coolGently(polishingHeat, float64(work)/float64(w.slowness()))
	}
	return w.best.Plan()
}

// alone is as much of a task as one cooling needs.
type alone struct {
	plugin.FactoryTask
	spend func(plugin.Work) bool
}

func (alone) Best() problem.Cost              { return problem.CostLimit }
func (alone) OfferNearest(problem.Plan) error { return nil }
func (a alone) Spend(work plugin.Work) bool   { return a.spend(work) }

// coolGently takes its heat as a multiple of a typical price.
func (w *worker) coolGently(heat, work float64) {
	w.scale, w.coldest = w.typical, w.typical/150
	w.cool(0, len(w.Steps), heat, work)
}
