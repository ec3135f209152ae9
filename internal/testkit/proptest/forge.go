package proptest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/branch"
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Neighbours returns the valid factories that lack one rule of a factory, or have one of its numbers a little changed.
func Neighbours(factory *problem.Factory) (all []*problem.Factory) {
	edit := func(change func(s *sketch.Factory)) {
		s := sketch.Of(factory)
		if change(s); s.Build().Validate() == nil {
			all = append(all, s.Build())
		}
	}
	s := sketch.Of(factory)
	for i := range s.Times() {
		edit(func(s *sketch.Factory) { *s.Times()[i]-- })
		edit(func(s *sketch.Factory) { *s.Times()[i]++ })
	}
	for i := range s.Costs() {
		edit(func(s *sketch.Factory) { *s.Costs()[i]-- })
	}
	for i := range s.Pauses {
		edit(func(s *sketch.Factory) { s.Pauses = slices.Delete(s.Pauses, i, i+1) })
		edit(func(s *sketch.Factory) { s.Pauses[i].Machine = 0 })
	}
	for i := range s.Breaks {
		edit(func(s *sketch.Factory) {
			s.Pauses, s.Breaks = append(s.Pauses, s.Breaks[i]), slices.Delete(s.Breaks, i, i+1)
		})
		edit(func(s *sketch.Factory) { s.Breaks[i].Machine = 0 })
	}
	for i := range s.Changeovers {
		edit(func(s *sketch.Factory) { s.Changeovers = slices.Delete(s.Changeovers, i, i+1) })
		edit(func(s *sketch.Factory) { s.Changeovers[i].Machine = 0 })
	}
	for m := range s.Mounted {
		edit(func(s *sketch.Factory) { s.Mounted[m] = problem.AnyFamily })
	}
	for j := range s.Rules {
		edit(func(s *sketch.Factory) { s.Rules[j].After = nil })
		edit(func(s *sketch.Factory) { s.Rules[j].Deadline = nil })
		edit(func(s *sketch.Factory) { s.Rules[j].Pin = nil })
		edit(func(s *sketch.Factory) { s.Rules[j].Previous = nil })
		edit(func(s *sketch.Factory) { s.Rules[j].Family = s.Rules[0].Family })
		edit(func(s *sketch.Factory) {
			if s.Jobs[j].Length--; len(s.Terms) > 0 && len(s.Terms[j].Lengths) > 0 {
				s.Terms[j].Lengths[len(s.Terms[j].Lengths)-1] = 1
			}
		})
	}
	return all
}

// Forge puts the steps of a true certificate under the digests of some other factories. It returns an error if the checker
// accepts them for one that has a plan below the bound, and otherwise how often it refused.
func Forge(text string, bound problem.Cost, others []*problem.Factory) (refused int, err error) {
	for _, other := range others {
		forged := Claim(other, bound) + StepsOf(text)
		if _, err := Proved(other, forged); err != nil {
			refused++
			continue
		}
		model, err := lanes.New(other, nil)
		if err == nil {
			err = branch.Solve(model, witness{other, bound}, 1<<24, meter.Endless())
		}
		if err != nil {
			return 0, fmt.Errorf("%w, but the checker accepts\n%s", err, forged)
		}
	}
	return refused, nil
}

// witness is the record of a search that fails on finding a plan below a bound.
type witness struct {
	factory *problem.Factory
	bound   problem.Cost
}

func (w witness) Best() problem.Cost    { return w.bound }
func (witness) RaiseBound(problem.Cost) {}
func (witness) CountNodes(int64)        {}

func (w witness) Offer(plan problem.Plan) (problem.Cost, error) {
	cost, err := verify.FactoryPlan(w.factory, plan)
	return cost, errors.Join(err, fmt.Errorf("a plan costs %d", cost))
}
