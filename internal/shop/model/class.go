package model

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Class is the machines that have the same lengths and the same breaks.
type Class struct {
	*Calendar
	Machines []problem.Machine
	Lengths  []problem.Time   // by job, or problem.Barred
	Open     []problem.Window // the calendar's stretches, up to the shop's horizon
	Total    problem.Time     // of the lengths that are not barred
}

// Classes groups the machines by their lengths for some jobs, in the order of each class's first machine. It also
// returns each machine's class. Both are nil if the classes need more than the given bytes.
func Classes(shop *problem.Shop, calendars []Calendar, jobs []int, memory int64) (classes []Class, classOf []int) {
	alike := !slices.ContainsFunc(shop.Terms, func(t problem.Terms) bool { return len(t.Lengths) > 0 })
	horizon := shop.Horizon()
	var class Class
	for m := range problem.Machine(len(calendars)) {
		if m == 0 || !alike {
			class.Lengths, class.Total = make([]problem.Time, len(jobs)), 0
			for i, j := range jobs {
				class.Lengths[i] = shop.Length(j, m)
				class.Total += max(class.Lengths[i], 0)
			}
		}
		if own := &calendars[m]; m == 0 || !same(own.first, class.first) || !same(own.second, class.second) {
			class.Calendar, class.Open = own, own.Stretches(horizon)
		}
		at := slices.IndexFunc(classes, func(c Class) bool { return same(c.Open, class.Open) && same(c.Lengths, class.Lengths) })
		if at < 0 {
			if memory -= 16*int64(len(class.Open)) + 8*int64(len(class.Lengths)); memory < 0 {
				return nil, nil
			}
			at, classes = len(classes), append(classes, class)
		}
		classes[at].Machines, classOf = append(classes[at].Machines, m), append(classOf, at)
	}
	return classes, classOf
}

// same is slices.Equal, and quick for a slice that is shared.
func same[T comparable](a, b []T) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}
