package fuzz

import (
	"reflect"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/cddsolve/cddsolve/problem"
)

// maxJobsToLower is the size from which the shrinker leaves single numbers alone, as there are too many to try.
const maxJobsToLower = 64

// edit changes a copy of a shop. It either takes something away or moves numbers towards 0, so shrinking ends. The
// shop of an instance stays one.
type edit func(*problem.Shop)

// editsOf lists the ways to make a shop smaller, the boldest first.
func editsOf(shop *problem.Shop) []edit {
	edits := slices.Concat(removals(len(shop.Jobs)), simplifications(shop), divisions(), dueLowerings(shop))
	if len(shop.Jobs) > maxJobsToLower {
		return edits
	}
	return slices.Concat(edits, jobLowerings(shop), termLowerings(shop))
}

// apply returns the edited copy, and whether it differs and is valid.
func (e edit) apply(shop *problem.Shop) (*problem.Shop, bool) {
	smaller := clone(shop)
	e(smaller)
	return smaller, !equal(smaller, shop) && smaller.Validate() == nil
}

// shrinkShop is the gopter.Shrinker of *problem.Shop.
func shrinkShop(value any) gopter.Shrink {
	shop := value.(*problem.Shop)
	edits := editsOf(shop)
	return func() (any, bool) {
		for len(edits) > 0 {
			smaller, ok := edits[0].apply(shop)
			if edits = edits[1:]; ok {
				return smaller, true
			}
		}
		return nil, false
	}
}

// shrinkInstance is the gopter.Shrinker of *problem.Instance.
func shrinkInstance(value any) gopter.Shrink {
	return shrinkShop(value.(*problem.Instance).Shop()).Map(instanceOf)
}

// instanceOf undoes Instance.Shop.
func instanceOf(shop *problem.Shop) *problem.Instance {
	return &problem.Instance{Jobs: shop.Jobs, DueDate: shop.Due.From}
}

// clone returns a copy that shares nothing with the shop.
func clone(shop *problem.Shop) *problem.Shop {
	c := *shop
	c.Jobs, c.Terms, c.Breaks, c.MachineNames = slices.Clone(c.Jobs), slices.Clone(c.Terms), slices.Clone(c.Breaks), slices.Clone(c.MachineNames)
	for j := range c.Terms {
		terms := &c.Terms[j]
		if terms.Lengths = slices.Clone(terms.Lengths); terms.Due != nil {
			terms.Due = new(*terms.Due)
		}
	}
	return &c
}

func equal(a, b *problem.Shop) bool { return reflect.DeepEqual(a, b) }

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
		remove := func(s *problem.Shop) {
			if s.Jobs = slices.Delete(s.Jobs, from, to); len(s.Terms) > 0 {
				s.Terms = slices.Delete(s.Terms, from, to)
			}
		}
		edits = append(edits, remove, keepingTardyLoad(remove))
	})
	return edits
}

// keepingTardyLoad follows an edit by moving the shop's due window as far as the total length moved, or to 0.
func keepingTardyLoad(change edit) edit {
	return func(s *problem.Shop) {
		before := s.TotalLength()
		change(s)
		shift := min(before-s.TotalLength(), max(s.Due.From, 0))
		s.Due = problem.Window{From: s.Due.From - shift, To: s.Due.To - shift}
	}
}

// simplifications take away breaks, machines and terms.
func simplifications(shop *problem.Shop) (edits []edit) {
	withoutRuns(len(shop.Breaks), len(shop.Breaks), func(from, to int) {
		edits = append(edits, func(s *problem.Shop) { s.Breaks = slices.Delete(s.Breaks, from, to) })
	})
	withoutRuns(shop.Machines, shop.Machines/2, func(from, to int) {
		edits = append(edits, func(s *problem.Shop) { removeMachines(s, from, to) })
	})
	withoutRuns(len(shop.Terms), len(shop.Terms), func(from, to int) {
		for _, simplify := range []func(s *problem.Shop, j int){
			func(s *problem.Shop, j int) { s.Terms[j].Release = 0 },
			func(s *problem.Shop, j int) { s.Terms[j].Due = nil },
			func(s *problem.Shop, j int) { s.Jobs[j].Length, _ = s.LengthRange(j); s.Terms[j].Lengths = nil },
		} {
			edits = append(edits, func(s *problem.Shop) {
				for j := from; j < to; j++ {
					simplify(s, j)
				}
			})
		}
	})
	return edits
}

func removeMachines(s *problem.Shop, from, to int) {
	s.Machines, s.MachineNames = s.Machines-(to-from), nil
	for j, terms := range s.Terms {
		if len(terms.Lengths) > 0 {
			s.Terms[j].Lengths = slices.Delete(terms.Lengths, from, to)
		}
	}
	s.Breaks = slices.DeleteFunc(s.Breaks, func(b problem.Break) bool { return from <= int(b.Machine) && int(b.Machine) < to })
	for i, b := range s.Breaks {
		if int(b.Machine) >= to {
			s.Breaks[i].Machine -= problem.Machine(to - from)
		}
	}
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
		edits = append(edits, func(s *problem.Shop) {
			changeTimes(s, func(p problem.Time) problem.Time { return divided(p, shift) }, func(t problem.Time) problem.Time { return t / (1 << shift) })
		}, func(s *problem.Shop) {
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
func lowerings[T ~int64](amount T, lower func(s *problem.Shop, step T)) (edits []edit) {
	for step := amount; step != 0; step /= 2 {
		edits = append(edits, func(s *problem.Shop) { lower(s, step) })
	}
	return edits
}

// windowLowerings move a window's beginning towards 0, and its end towards its beginning.
func windowLowerings(now problem.Window, ends func(*problem.Shop) (from, to *problem.Time)) []edit {
	return slices.Concat(
		lowerings(now.From, func(s *problem.Shop, step problem.Time) { from, to := ends(s); *from, *to = *from-step, *to-step }),
		lowerings(now.To-now.From, func(s *problem.Shop, step problem.Time) { _, to := ends(s); *to -= step }))
}

func dueLowerings(shop *problem.Shop) []edit {
	return windowLowerings(shop.Due, func(s *problem.Shop) (from, to *problem.Time) { return &s.Due.From, &s.Due.To })
}

func jobLowerings(shop *problem.Shop) (edits []edit) {
	for j, job := range shop.Jobs {
		for _, shorten := range lowerings(max(job.Length-1, 0), func(s *problem.Shop, step problem.Time) { s.Jobs[j].Length -= step }) {
			edits = append(edits, shorten, keepingTardyLoad(shorten))
		}
		edits = append(edits, lowerings(job.Alpha, func(s *problem.Shop, step problem.Weight) { s.Jobs[j].Alpha -= step })...)
		edits = append(edits, lowerings(job.Beta, func(s *problem.Shop, step problem.Weight) { s.Jobs[j].Beta -= step })...)
	}
	return edits
}

func termLowerings(shop *problem.Shop) (edits []edit) {
	for j, terms := range shop.Terms {
		edits = append(edits, lowerings(terms.Release, func(s *problem.Shop, step problem.Time) { s.Terms[j].Release -= step })...)
		if terms.Due != nil {
			edits = append(edits, windowLowerings(*terms.Due, func(s *problem.Shop) (from, to *problem.Time) {
				return &s.Terms[j].Due.From, &s.Terms[j].Due.To
			})...)
		}
		for m, length := range terms.Lengths {
			edits = append(edits, lowerings(max(length-1, 0), func(s *problem.Shop, step problem.Time) { s.Terms[j].Lengths[m] -= step })...)
		}
	}
	for i, b := range shop.Breaks[:min(len(shop.Breaks), maxJobsToLower)] {
		edits = append(edits, windowLowerings(problem.Window{From: b.From, To: b.To}, func(s *problem.Shop) (from, to *problem.Time) {
			return &s.Breaks[i].From, &s.Breaks[i].To
		})...)
	}
	return edits
}
