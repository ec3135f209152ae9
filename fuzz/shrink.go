package fuzz

import (
	"slices"

	"github.com/leanovate/gopter"

	"github.com/cddsolve/cddsolve/problem"
)

// maxJobsToLower is the size from which the shrinker leaves single numbers alone, as there are too many to try.
const maxJobsToLower = 64

// edit changes a copy of an instance. It never adds a job or raises a number, so shrinking ends.
type edit func(*problem.Instance)

// editsOf lists the ways to make an instance smaller, the boldest first.
func editsOf(in *problem.Instance) []edit {
	return slices.Concat(removals(len(in.Jobs)), divisions(), lowerings(in))
}

// apply returns the edited copy, and whether it differs.
func (e edit) apply(in *problem.Instance) (*problem.Instance, bool) {
	smaller := clone(in)
	e(smaller)
	return smaller, !equal(smaller, in)
}

// shrinker is the gopter.Shrinker of *problem.Instance.
func shrinker(value any) gopter.Shrink {
	in := value.(*problem.Instance)
	edits := editsOf(in)
	return func() (any, bool) {
		for len(edits) > 0 {
			smaller, differs := edits[0].apply(in)
			if edits = edits[1:]; differs {
				return smaller, true
			}
		}
		return nil, false
	}
}

func clone(in *problem.Instance) *problem.Instance {
	return &problem.Instance{Jobs: slices.Clone(in.Jobs), DueDate: in.DueDate}
}

func equal(a, b *problem.Instance) bool {
	return a.DueDate == b.DueDate && slices.Equal(a.Jobs, b.Jobs)
}

// removals drop ever shorter runs of jobs: once as if they were tardy, and once as if they were early, which takes
// their length off the due date.
func removals(jobs int) []edit {
	var edits []edit
	for size := jobs / 2; size > 0; size /= 2 {
		for from := 0; from < jobs; from += size {
			remove := func(in *problem.Instance) { in.Jobs = slices.Delete(in.Jobs, from, min(from+size, jobs)) }
			edits = append(edits, remove, keepingTardyLoad(remove))
		}
	}
	return edits
}

// keepingTardyLoad follows an edit by moving the due date as far as the total length moved.
func keepingTardyLoad(change edit) edit {
	return func(in *problem.Instance) {
		before := in.TotalLength()
		change(in)
		in.DueDate = max(in.DueDate-(before-in.TotalLength()), 0)
	}
}

// divisions scale all times or all weights down together, which keeps the ratios roughly in order.
func divisions() []edit {
	var edits []edit
	for shift := 32; shift > 0; shift /= 2 {
		edits = append(edits, func(in *problem.Instance) {
			in.DueDate >>= shift
			for j := range in.Jobs {
				in.Jobs[j].Length = divided(in.Jobs[j].Length, shift)
			}
		}, func(in *problem.Instance) {
			for j := range in.Jobs {
				in.Jobs[j].Alpha, in.Jobs[j].Beta = divided(in.Jobs[j].Alpha, shift), divided(in.Jobs[j].Beta, shift)
			}
		})
	}
	return edits
}

// divided keeps a positive number positive.
func divided[T ~int64](value T, shift int) T { return max(value>>shift, min(value, 1)) }

// lowerings take ever smaller parts off one number.
func lowerings(in *problem.Instance) []edit {
	var edits []edit
	for step := in.DueDate; step > 0; step /= 2 {
		edits = append(edits, func(in *problem.Instance) { in.DueDate -= step })
	}
	if len(in.Jobs) > maxJobsToLower {
		return edits
	}
	for j, job := range in.Jobs {
		for step := job.Length - 1; step > 0; step /= 2 {
			shorten := func(in *problem.Instance) { in.Jobs[j].Length -= step }
			edits = append(edits, shorten, keepingTardyLoad(shorten))
		}
		for step := job.Alpha; step > 0; step /= 2 {
			edits = append(edits, func(in *problem.Instance) { in.Jobs[j].Alpha -= step })
		}
		for step := job.Beta; step > 0; step /= 2 {
			edits = append(edits, func(in *problem.Instance) { in.Jobs[j].Beta -= step })
		}
	}
	return edits
}
