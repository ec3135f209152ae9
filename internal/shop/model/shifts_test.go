package model

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

// unitByUnit is a calendar that looks at one unit of time after another.
type unitByUnit struct{ closed, broken [400]bool }

func (u *unitByUnit) after(t, time problem.Time) problem.Time {
	for ; time > 0; t++ {
		if !u.closed[t] {
			time--
		}
	}
	return t
}

func (u *unitByUnit) canRun(start, length problem.Time) bool {
	return !u.closed[start] && !slices.Contains(u.broken[start:u.after(start, length)], true)
}

func drawCalendar(seed uint64) (*Calendar, *unitByUnit) {
	random, plain := rand.New(rand.NewPCG(seed, 5)), &unitByUnit{}
	shop := &problem.Shop{Machines: 2}
	factory := problem.NewFactory(shop)
	for range random.IntN(30) {
		from := problem.Time(random.IntN(150) - 5)
		b := problem.Break{From: from, To: from + problem.Time(random.IntN(9)), Machine: problem.Machine(random.IntN(3) - 1)}
		isBreak := random.IntN(4) == 0
		if isBreak {
			shop.Breaks = append(shop.Breaks, b)
		} else {
			factory.AddPause(problem.Pause(b))
		}
		for t := max(b.From, 0); t < b.To && b.Stops(1); t++ {
			plain.closed[t], plain.broken[t] = true, plain.broken[t] || isBreak
		}
	}
	return &FactoryCalendars(factory)[1], plain
}

func TestShiftsAgreeWithCountingUnits(t *testing.T) {
	for seed := range uint64(300) {
		c, plain := drawCalendar(seed)
		for at := range problem.Time(170) {
			length := 1 + (at*7+problem.Time(seed))%40
			first, last, begin := at, at, at
			for !plain.canRun(first, length) {
				first++
			}
			for last >= 0 && (!plain.canRun(last, length) || plain.after(last, length) > at) {
				last--
			}
			for begin >= 0 && plain.after(begin, length) > at {
				begin--
			}
			start, end := c.Run(at, length)
			lastStart, lastEnd := c.LastRun(at, length)
			got := []problem.Time{start, end, max(lastStart, -1), c.After(at, length), max(c.Before(at, length), -1)}
			want := []problem.Time{first, plain.after(first, length), last, plain.after(at, length), begin}
			if !slices.Equal(got, want) || last >= 0 && lastEnd != plain.after(last, length) {
				t.Fatalf("seed %d, %d from %d: got %v, want %v", seed, length, at, got, want)
			}
			earlier, later := c.Leeway(start, end)
			for by := -earlier; by <= min(later, 50); by++ {
				if !plain.canRun(start+by, length) || plain.after(start+by, length) != end+by {
					t.Fatalf("seed %d: %d at %d cannot move by %d within its leeway", seed, length, start, by)
				}
			}
		}
	}
}

func TestTrendAndIdealFollowThePrice(t *testing.T) {
	const span, penalty = 3, 100
	random := rand.New(rand.NewPCG(1, 6))
	draw := func(n int) problem.Time { return problem.Time(random.IntN(n)) }
	for range 3000 {
		due := draw(20)
		s := Step{
			Terms:  Terms{problem.Weight(draw(4)), problem.Weight(draw(4)), problem.Window{From: due, To: due + draw(4)}, draw(8)},
			Strict: true, Deadline: draw(40), Pin: Forever, Previous: problem.Placement{Start: draw(25)}, Move: float64(draw(4)),
		}
		price := func(start problem.Time) float64 { return s.Price(start, start+span, penalty) }
		best := s.Release
		for start := s.Release; start < 40; start++ {
			if price(start) < price(best) {
				best = start
			}
			for _, direction := range []problem.Time{-1, 1} {
				slope, reach := s.Trend(start, start+span, direction, penalty)
				if reach = min(reach, 50); reach <= 0 || price(start+direction*reach) != price(start)+slope*float64(reach) {
					t.Fatalf("%+v at %d: the slope %v does not hold for %d in direction %d", s, start, slope, reach, direction)
				}
			}
		}
		if s.Ideal(span) != best {
			t.Fatalf("%+v: the ideal start is %d, want %d", s, s.Ideal(span), best)
		}
	}
}

// Walking through the stretches one by one would take 10¹⁰ steps.
func TestALongJobSkipsTheStretchesThatPausesShorten(t *testing.T) {
	const days, length = 100_000, 15
	shop := &problem.Shop{}
	factory := problem.NewFactory(shop)
	for day := problem.Time(1); day <= days; day++ {
		shop.Breaks = append(shop.Breaks, problem.Break{From: 20*day - 2, To: 20 * day})
		factory.AddPause(problem.Pause{From: 20*day + 3, To: 20*day + 10})
	}
	c := &FactoryCalendars(factory)[0]
	for day := problem.Time(1); day <= days; day++ {
		start, end := c.Run(20*day, length)
		lastStart, lastEnd := c.LastRun(20*day, length)
		if start != 20*days || end != start+length+7 || lastStart != 3 || lastEnd != 18 {
			t.Fatalf("day %d: the next run is %d..%d, and the last %d..%d", day, start, end, lastStart, lastEnd)
		}
	}
}
