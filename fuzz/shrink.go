package fuzz

import (
	"reflect"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
)

// maxJobsToLower is the size from which the shrinker leaves single numbers alone, as there are too many to try.
const maxJobsToLower = 64

// edit changes a copy of a factory. It either takes something away or moves numbers towards 0, so shrinking ends. A shop
// stays one, and so does an instance.
type edit func(*sketch.Factory)

// editsOf lists the ways to make a factory smaller, the boldest first.
func editsOf(factory *problem.Factory) []edit {
	shop, drawn := factory.Base(), sketch.Of(factory)
	edits := slices.Concat(removals(len(shop.Jobs)), ruleRemovals(drawn), simplifications(shop), divisions(), dueLowerings(shop))
	if len(shop.Jobs) > maxJobsToLower {
		return edits
	}
	return slices.Concat(edits, jobLowerings(shop), termLowerings(shop), ruleLowerings(drawn))
}

// apply returns the edited copy, and whether it differs and is valid.
func (e edit) apply(factory *problem.Factory) (*problem.Factory, bool) {
	edited := sketch.Of(factory)
	e(edited)
	smaller := edited.Build()
	return smaller, !reflect.DeepEqual(edited, sketch.Of(factory)) && smaller.Validate() == nil
}

// shrinkFactory is the gopter.Shrinker of *problem.Factory.
func shrinkFactory(value any) gopter.Shrink {
	factory := value.(*problem.Factory)
	edits := editsOf(factory)
	return func() (any, bool) {
		for len(edits) > 0 {
			smaller, ok := edits[0].apply(factory)
			if edits = edits[1:]; ok {
				return smaller, true
			}
		}
		return nil, false
	}
}

// shrinkShop is the gopter.Shrinker of *problem.Shop.
func shrinkShop(value any) gopter.Shrink {
	return shrinkFactory(problem.NewFactory(value.(*problem.Shop))).Map((*problem.Factory).Base)
}

// shrinkInstance is the gopter.Shrinker of *problem.Instance.
func shrinkInstance(value any) gopter.Shrink {
	return shrinkShop(value.(*problem.Instance).Shop()).Map(instanceOf)
}

// instanceOf undoes Instance.Shop.
func instanceOf(shop *problem.Shop) *problem.Instance {
	return &problem.Instance{Jobs: shop.Jobs, DueDate: shop.Due.From}
}

// withoutRuns gives a function the bounds of ever shorter runs of count items, from the given size down.
func withoutRuns(count, size int, remove func(from, to int)) {
	for ; size > 0; size /= 2 {
		for from := 0; from < count; from += size {
			remove(from, min(from+size, count))
		}
	}
}

// removals drop jobs: once as if they were tardy, and once as if they were early, which takes their length off the due
// date.
func removals(jobs int) (edits []edit) {
	withoutRuns(jobs, jobs/2, func(from, to int) {
		remove := func(s *sketch.Factory) {
			var kept []int
			for j := range jobs {
				if j < from || j >= to {
					kept = append(kept, j)
				}
			}
			s.KeepJobs(kept)
		}
		edits = append(edits, remove, keepingTardyLoad(remove))
	})
	return edits
}

// keepingTardyLoad follows an edit by moving the shop's due window as far as the total length moved, or to 0.
func keepingTardyLoad(change edit) edit {
	return func(s *sketch.Factory) {
		before := s.TotalLength()
		change(s)
		shift := min(before-s.TotalLength(), max(s.Due.From, 0))
		s.Due = problem.Window{From: s.Due.From - shift, To: s.Due.To - shift}
	}
}

// simplifications take away breaks, machines and terms.
func simplifications(shop *problem.Shop) (edits []edit) {
	withoutRuns(len(shop.Breaks), len(shop.Breaks), func(from, to int) {
		edits = append(edits, func(s *sketch.Factory) { s.Breaks = slices.Delete(s.Breaks, from, to) })
	})
	withoutRuns(shop.Machines, shop.Machines/2, func(from, to int) {
		edits = append(edits, func(s *sketch.Factory) { removeMachines(s, from, to) })
	})
	withoutRuns(len(shop.Terms), len(shop.Terms), func(from, to int) {
		for _, simplify := range []func(s *sketch.Factory, j int){
			func(s *sketch.Factory, j int) { s.Terms[j].Release = 0 },
			func(s *sketch.Factory, j int) { s.Terms[j].Due = nil },
			func(s *sketch.Factory, j int) { s.Jobs[j].Length, _ = s.LengthRange(j); s.Terms[j].Lengths = nil },
		} {
			edits = append(edits, func(s *sketch.Factory) {
				for j := from; j < to; j++ {
					simplify(s, j)
				}
			})
		}
	})
	return edits
}

func removeMachines(s *sketch.Factory, from, to int) {
	s.Machines, s.MachineNames = s.Machines-(to-from), nil
	for j, terms := range s.Terms {
		if len(terms.Lengths) > 0 {
			s.Terms[j].Lengths = slices.Delete(terms.Lengths, from, to)
		}
	}
	// stays gives a machine its new number, unless it goes.
	stays := func(m *problem.Machine) bool {
		if int(*m) >= to {
			*m -= problem.Machine(to - from)
			return true
		}
		return int(*m) < from
	}
	s.Breaks = keeping(s.Breaks, func(b *problem.Break) bool { return stays(&b.Machine) })
	s.Pauses = keeping(s.Pauses, func(b *problem.Break) bool { return stays(&b.Machine) })
	s.Changeovers = keeping(s.Changeovers, func(c *problem.Changeover) bool { return stays(&c.Machine) })
	s.Mounted = slices.Delete(s.Mounted, from, to)
	for j, rules := range s.Rules {
		if rules.Previous != nil && !stays(&rules.Previous.Machine) {
			s.Rules[j].Previous = nil
		}
	}
}

// keeping returns the items that a function accepts, as it leaves them.
func keeping[T any](items []T, keep func(*T) bool) (kept []T) {
	for _, item := range items {
		if keep(&item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// moments returns every time of a shop that is no length.
func moments(s *problem.Shop) []*problem.Time {
	all := []*problem.Time{&s.Due.From, &s.Due.To}
	for i := range s.Breaks {
		all = append(all, &s.Breaks[i].From, &s.Breaks[i].To)
	}
	for j := range s.Terms {
		if all = append(all, &s.Terms[j].Release); s.Terms[j].Due != nil {
			all = append(all, &s.Terms[j].Due.From, &s.Terms[j].Due.To)
		}
	}
	return all
}

// changeTimes replaces each length and each other time of a shop.
func changeTimes(s *problem.Shop, length, moment func(problem.Time) problem.Time) {
	for _, t := range moments(s) {
		*t = moment(*t)
	}
	for j := range s.Jobs {
		s.Jobs[j].Length = length(s.Jobs[j].Length)
	}
	for _, terms := range s.Terms {
		for m, p := range terms.Lengths {
			if p != problem.Barred {
				terms.Lengths[m] = length(p)
			}
		}
	}
}

// divisions scale all times or all weights down together, which keeps the ratios roughly in order.
func divisions() (edits []edit) {
	for shift := 32; shift > 0; shift /= 2 {
		edits = append(edits, func(s *sketch.Factory) {
			changeTimes(s.Shop, func(p problem.Time) problem.Time { return divided(p, shift) }, func(t problem.Time) problem.Time { return t / (1 << shift) })
			for _, t := range s.Times() {
				*t /= 1 << shift
			}
		}, func(s *sketch.Factory) {
			for j := range s.Jobs {
				s.Jobs[j].Alpha, s.Jobs[j].Beta = divided(s.Jobs[j].Alpha, shift), divided(s.Jobs[j].Beta, shift)
			}
		})
	}
	return edits
}

// divided keeps a positive number positive.
func divided[T ~int64](value T, shift int) T { return max(value>>shift, min(value, 1)) }

// lowerings returns edits that take off all of an amount, and then ever smaller parts of it.
func lowerings[T ~int64](amount T, lower func(s *sketch.Factory, step T)) (edits []edit) {
	for step := amount; step != 0; step /= 2 {
		edits = append(edits, func(s *sketch.Factory) { lower(s, step) })
	}
	return edits
}

// windowLowerings move a window's beginning towards 0, and its end towards its beginning.
func windowLowerings(now problem.Window, ends func(*sketch.Factory) (from, to *problem.Time)) []edit {
	return slices.Concat(
		lowerings(now.From, func(s *sketch.Factory, step problem.Time) { from, to := ends(s); *from, *to = *from-step, *to-step }),
		lowerings(now.To-now.From, func(s *sketch.Factory, step problem.Time) { _, to := ends(s); *to -= step }))
}

func dueLowerings(shop *problem.Shop) []edit {
	return windowLowerings(shop.Due, func(s *sketch.Factory) (from, to *problem.Time) { return &s.Due.From, &s.Due.To })
}

func jobLowerings(shop *problem.Shop) (edits []edit) {
	for j, job := range shop.Jobs {
		for _, shorten := range lowerings(max(job.Length-1, 0), func(s *sketch.Factory, step problem.Time) { s.Jobs[j].Length -= step }) {
			edits = append(edits, shorten, keepingTardyLoad(shorten))
		}
		edits = append(edits, lowerings(job.Alpha, func(s *sketch.Factory, step problem.Weight) { s.Jobs[j].Alpha -= step })...)
		edits = append(edits, lowerings(job.Beta, func(s *sketch.Factory, step problem.Weight) { s.Jobs[j].Beta -= step })...)
	}
	return edits
}

func termLowerings(shop *problem.Shop) (edits []edit) {
	for j, terms := range shop.Terms {
		edits = append(edits, lowerings(terms.Release, func(s *sketch.Factory, step problem.Time) { s.Terms[j].Release -= step })...)
		if terms.Due != nil {
			edits = append(edits, windowLowerings(*terms.Due, func(s *sketch.Factory) (from, to *problem.Time) {
				return &s.Terms[j].Due.From, &s.Terms[j].Due.To
			})...)
		}
		for m, length := range terms.Lengths {
			edits = append(edits, lowerings(max(length-1, 0), func(s *sketch.Factory, step problem.Time) { s.Terms[j].Lengths[m] -= step })...)
		}
	}
	for i, b := range shop.Breaks[:min(len(shop.Breaks), maxJobsToLower)] {
		edits = append(edits, windowLowerings(problem.Window{From: b.From, To: b.To}, func(s *sketch.Factory) (from, to *problem.Time) {
			return &s.Breaks[i].From, &s.Breaks[i].To
		})...)
	}
	return edits
}
