package assemble

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file gives each job its length on each machine.

// mostLengths bounds jobs times machines where lengths differ by machine, since a short cell can stand for many.
const mostLengths = 50_000_000

// placeJobs gives each job that is not the same on every machine its list of lengths.
func (d *Draft) placeJobs(shop *problem.Shop, f *fleet, steps int64) error {
	if len(d.spreads) == 0 && d.machine.count == 0 {
		return nil
	}
	if len(d.jobs)*f.size() > mostLengths {
		return source.Errorf(0, "%d jobs on %d machines pass the limit of %d lengths", len(d.jobs), f.size(), mostLengths)
	}
	for j := range d.jobs {
		e := d.of(&d.machine, j)
		allowed, err := f.allowed(e)
		if err != nil {
			return e.blame(describe(d.jobs, j), err)
		}
		lengths, err := d.lengthsOf(j, f, steps)
		if err != nil {
			return source.Errorf(e.Line, "%s %w", describe(d.jobs, j), err)
		}
		for m := range allowed {
			if !allowed[m] {
				lengths[m] = problem.Barred
			}
		}
		d.jobs[j].Length = max(slices.Max(lengths), 0)
		if slices.Min(lengths) != d.jobs[j].Length {
			terms(shop, j).Lengths = lengths
			least, _ := shop.LengthRange(j)
			d.jobs[j].Length = max(least, 0)
		}
	}
	return nil
}

func (d *Draft) lengthsOf(j int, f *fleet, steps int64) ([]problem.Time, error) {
	if j >= len(d.spreads) || d.spreads[j].lengths == nil {
		return slices.Repeat([]problem.Time{d.jobs[j].Length}, f.size()), nil
	}
	each, lengths := d.spreads[j], slices.Repeat([]problem.Time{problem.Barred}, f.size())
	if !each.named && len(each.lengths) != f.size() {
		return nil, fmt.Errorf("needs a length for each machine, which makes %d, and lists %d", f.size(), len(each.lengths))
	}
	for i, a := range each.lengths {
		machines, err := []problem.Machine{problem.Machine(i)}, error(nil)
		if each.named {
			machines, err = f.members(table.Cell{Text: d.lengthsOn.names[i]}, Entry{})
		}
		value, fits := inSteps(a.value, steps)
		switch {
		case err != nil:
			return nil, err
		case !fits:
			return nil, errors.New("has a length past 2^62" + d.adviceOnPlaces())
		case !a.absent:
			for _, m := range machines {
				lengths[m] = problem.Time(value)
			}
		}
	}
	return lengths, nil
}

func terms(shop *problem.Shop, j int) *problem.Terms {
	if shop.Terms == nil {
		shop.Terms = make([]problem.Terms, len(shop.Jobs))
	}
	return &shop.Terms[j]
}
