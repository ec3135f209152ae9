package fuzz

import (
	"math/bits"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
)

// Shops generates valid values of type *problem.Shop. Their jobs are related as those of Instances are. To these it adds
// any mix of up to four like, unlike and barred machines, windows, shared, own and overdue dates, release times, and
// breaks that touch, overlap or have no length. Dates often meet each other, or the load of some jobs.
//
// Most shops have small times, which make ties and suit time-indexed methods. Some have large ones, with or without a
// common factor, up to the limits of package problem. A few are plain.
//
// Its shrinker drops jobs, machines, breaks and terms, and moves numbers towards 0.
func Shops(ranges Ranges) gopter.Gen {
	ranges = ranges.settled()
	ranges.MaxLength = min(ranges.MaxLength, problem.DateLimit>>4/problem.Time(ranges.MaxJobs))
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(drawer{parameters.Rng, ranges}.shop(), shrinkShop)
	}
}

// shopDrawer makes the random choices of one shop.
type shopDrawer struct {
	drawer
	*problem.Shop
	drawn []problem.Time // the moments so far
}

func (d drawer) shop() *problem.Shop {
	s := &shopDrawer{drawer: d}
	if !d.oneIn(6) {
		s.MaxLength = min(d.MaxLength, [...]problem.Time{3, 6, 6, 12, 20}[d.Intn(5)])
	}
	in := s.jobs()
	s.confine(in)
	s.Shop = &problem.Shop{Jobs: in.Jobs, Terms: make([]problem.Terms, len(in.Jobs)), Machines: [...]int{1, 1, 1, 2, 2, 2, 3, 4}[d.Intn(8)]}
	s.drawDueDates()
	for _, feature := range []func(){s.drawLengths, s.drawReleases, s.drawBreaks, s.copyTerms} {
		if d.Intn(5) < 2 {
			feature()
		}
	}
	if d.oneIn(8) {
		s.freeOneSide()
	}
	for s.Validate() != nil {
		for j, job := range s.Jobs {
			s.Jobs[j].Alpha, s.Jobs[j].Beta = job.Alpha/2, job.Beta/2
		}
	}
	if d.oneIn(8) {
		s.magnify(d.MaxLength)
	}
	if d.oneIn(12) {
		s.burden()
	}
	if !slices.ContainsFunc(s.Terms, func(t problem.Terms) bool { return t.Due != nil || t.Release != 0 || t.Lengths != nil }) {
		s.Terms = nil
	}
	return s.Shop
}

// moment returns a time from 0 to a little past the load of one machine.
func (s *shopDrawer) moment() problem.Time {
	var at problem.Time
	switch nudge := problem.Time(s.between(-1, 1)); {
	case len(s.drawn) > 0 && s.oneIn(4):
		at = s.drawn[s.Intn(len(s.drawn))] + nudge*[...]problem.Time{0, 1, s.Jobs[s.Intn(len(s.Jobs))].Length}[s.Intn(3)]
	case s.oneIn(3):
		for _, job := range s.Jobs {
			if s.oneIn(2 * s.Machines) {
				at += job.Length
			}
		}
		at += nudge
	default:
		at = s.upTo(s.reach())
	}
	s.drawn = append(s.drawn, min(max(at, 0), 2*s.reach()))
	return s.drawn[len(s.drawn)-1]
}

func (s *shopDrawer) reach() problem.Time {
	return (&problem.Instance{Jobs: s.Jobs}).TotalLength()/problem.Time(s.Machines)*5/4 + 2
}

func (s *shopDrawer) upTo(most problem.Time) problem.Time {
	return problem.Time(s.between(0, int64(most)))
}

func (s *shopDrawer) drawDueDates() {
	windows, overdue := s.oneIn(3), s.oneIn(5)
	window := func() problem.Window {
		due := problem.At(s.moment())
		if overdue && s.oneIn(3) {
			due = problem.At(-due.From)
		}
		if windows && !s.oneIn(4) {
			due.To += s.moment() / problem.Time(1+s.Intn(3))
		}
		return due
	}
	s.Due = window()
	shared := [...]problem.Window{window(), window(), window()}
	const common, few, own = 0, 1, 2
	for j, dates := 0, s.Intn(3); j < len(s.Jobs) && dates != common; j++ {
		switch {
		case s.oneIn(5):
		case dates == few:
			s.Terms[j].Due = new(shared[s.Intn(len(shared))])
		case dates == own:
			s.Terms[j].Due = new(window())
		}
	}
}

// drawLengths makes machines unlike, though some may stay like the one before.
func (s *shopDrawer) drawLengths() {
	twin, vary, bar := s.Intn(2*s.Machines), !s.oneIn(3), s.oneIn(2)
	for j, job := range s.Jobs {
		if s.oneIn(4) {
			continue
		}
		lengths := slices.Repeat([]problem.Time{job.Length}, s.Machines)
		for m := range lengths {
			switch {
			case m > 0 && m == twin:
				lengths[m] = lengths[m-1]
			case bar && s.oneIn(3):
				lengths[m] = problem.Barred
			case vary && s.oneIn(50):
				lengths[m] = 0
			case vary:
				lengths[m] = min(1+s.upTo(job.Length*3/2), s.MaxLength)
			}
		}
		if slices.Max(lengths) != problem.Barred {
			s.Terms[j].Lengths = lengths
		}
	}
}

func (s *shopDrawer) drawReleases() {
	for j := range s.Terms {
		if !s.oneIn(3) {
			s.Terms[j].Release = s.moment() / problem.Time(1+s.Intn(2))
		}
	}
}

func (s *shopDrawer) drawBreaks() {
	for range 1 + s.Intn(4) {
		b := problem.Break{From: s.moment(), Machine: problem.AllMachines}
		b.To = b.From + s.upTo(s.Jobs[s.Intn(len(s.Jobs))].Length+1)
		if s.drawn = append(s.drawn, b.To); s.oneIn(10) {
			b.From = -b.From
		}
		if s.oneIn(2) {
			b.Machine = problem.Machine(s.Intn(s.Machines))
		}
		s.Breaks = append(s.Breaks, b)
	}
}

// copyTerms makes jobs with the same numbers alike in all, so that they can be exchanged.
func (s *shopDrawer) copyTerms() {
	copied := sketch.CloneShop(s.Shop)
	for j, job := range s.Jobs {
		copied.Terms[j] = s.Terms[slices.Index(s.Jobs, job)]
	}
	s.Shop = sketch.CloneShop(copied)
}

// freeOneSide lets every job be early for nothing, as in weighted tardiness, or else late.
func (s *shopDrawer) freeOneSide() {
	early := !s.oneIn(4)
	for j := range s.Jobs {
		if early {
			s.Jobs[j].Alpha = 0
		} else {
			s.Jobs[j].Beta = 0
		}
	}
}

// magnify multiplies all times by one factor, and may then blur the lengths so that they share none.
func (s *shopDrawer) magnify(maxLength problem.Time) {
	longest := problem.Time(1)
	for j := range s.Jobs {
		_, length := s.LengthRange(j)
		longest = max(longest, length, s.Jobs[j].Length)
	}
	// Every moment lies within a few times the reach.
	room := min(maxLength/longest, problem.DateLimit/8/s.reach())
	blur := problem.Time(s.Intn(2) * 59)
	s.grow(1+s.upTo(room>>s.Intn(bits.Len64(uint64(room))+1)), room, func(shop *problem.Shop, factor problem.Time) {
		changeTimes(shop,
			func(p problem.Time) problem.Time { return max(p*factor-s.upTo(blur), p) },
			func(t problem.Time) problem.Time { return t * factor })
	})
}

// burden multiplies all weights until costs nearly reach the limit, and turns ties into near ties.
func (s *shopDrawer) burden() {
	heaviest := problem.Weight(1)
	for _, job := range s.Jobs {
		heaviest = max(heaviest, job.Alpha, job.Beta)
	}
	room := problem.Time(s.MaxWeight / heaviest)
	s.grow(room, room, func(shop *problem.Shop, factor problem.Time) {
		times := func(w problem.Weight) problem.Weight {
			return max(w*problem.Weight(factor)-problem.Weight(s.Intn(2)), w)
		}
		for j, job := range shop.Jobs {
			shop.Jobs[j].Alpha, shop.Jobs[j].Beta = times(job.Alpha), times(job.Beta)
		}
	})
}

// grow scales the shop by a factor of at most room, which it halves until the shop is valid.
func (s *shopDrawer) grow(factor, room problem.Time, scale func(*problem.Shop, problem.Time)) {
	for factor = min(factor, room); factor > 1; factor /= 2 {
		grown := sketch.CloneShop(s.Shop)
		if scale(grown, factor); grown.Validate() == nil {
			s.Shop = grown
			return
		}
	}
}
