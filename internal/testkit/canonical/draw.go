package canonical

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// draw solves a small shop, and then enlarges one in five. Multiplying all times or all penalties keeps a plan
// canonical.
func draw(random *rand.Rand) *Sample {
	shop := drawShop(random)
	s := &Sample{Model: model.Presolve(shop, math.MaxInt64), Random: random}
	s.Optimum, s.Plans = solve(s.Model)
	if random.IntN(5) > 0 {
		return s
	}
	room := 60 - bits.Len64(uint64(shop.Horizon()+mostOverdue)*uint64(len(shop.Jobs))*heaviest)
	room -= random.IntN(2) * random.IntN(room)
	timeBits := random.IntN(room + 1)
	factor := func(width int) int64 { return 1<<width + random.Int64N(1<<width) }
	s.enlarge(problem.Time(factor(timeBits)), problem.Weight(factor(room-timeBits)))
	return s
}

func drawTardy(random *rand.Rand) *Sample {
	shop := drawShop(random)
	shop.Machines, shop.Breaks = 1+random.IntN(4), nil
	for j := range shop.Jobs {
		shop.Jobs[j].Alpha, shop.Terms[j] = 0, problem.Terms{Due: new(problem.At(shop.DueOf(j).To / problem.Time(shop.Machines)))}
	}
	s := &Sample{Model: model.Presolve(shop, math.MaxInt64), Random: random}
	s.Optimum, s.Plans = solve(s.Model)
	return s
}

const mostOverdue, heaviest = 3, 6

// drawShop takes its numbers from short ranges, so that lengths, ratios, dates and the edges of breaks often meet.
func drawShop(random *rand.Rand) *problem.Shop {
	sometimes := func() bool { return random.IntN(3) == 0 }
	n, machines := 2+random.IntN(6), 1+random.IntN(4)*random.IntN(3)/3
	longest, weights, step := 1+random.IntN(5), 2+random.IntN(heaviest-1), 1+random.IntN(4)/3
	length := func() problem.Time { return problem.Time(step * (1 + random.IntN(longest))) }
	moment := func() problem.Time { return problem.Time(random.IntN(step*(longest+1)*n/(2*machines) + 3)) }
	windows, own, releases, unlike := sometimes(), random.IntN(2) == 0, sometimes(), machines > 1 && random.IntN(2) == 0
	window := func() problem.Window {
		due := problem.At(moment() - problem.Time(random.IntN(4)/3*mostOverdue))
		if windows {
			due.To += moment() / 2
		}
		return due
	}
	shop := &problem.Shop{Machines: machines, Due: window(), Terms: make([]problem.Terms, n)}
	for j := range n {
		job, terms := problem.Job{Length: length(), Alpha: problem.Weight(random.IntN(weights)), Beta: problem.Weight(1 + random.IntN(weights))}, &shop.Terms[j]
		if j > 0 && random.IntN(12) == 0 {
			job.Beta = 0
		}
		shop.Jobs = append(shop.Jobs, job)
		if own && !sometimes() {
			terms.Due = new(window())
		}
		if releases && !sometimes() {
			terms.Release = moment()
		}
		if unlike && !sometimes() {
			for range machines {
				terms.Lengths = append(terms.Lengths, length())
			}
			if sometimes() {
				terms.Lengths[random.IntN(machines)] = problem.Barred
			}
		}
	}
	for range max(random.IntN(7)-3, 0) {
		from := moment() - 1
		shop.Breaks = append(shop.Breaks, problem.Break{From: from, To: from + problem.Time(random.IntN(4)), Machine: problem.Machine(random.IntN(machines+1) - 1)})
	}
	return shop
}

func (s *Sample) enlarge(times problem.Time, weights problem.Weight) {
	shop := s.Model.Shop
	stretch := func(moments ...*problem.Time) {
		for _, t := range moments {
			*t *= times
		}
	}
	stretch(&shop.Due.From, &shop.Due.To)
	for j := range shop.Jobs {
		job, terms := &shop.Jobs[j], &shop.Terms[j]
		job.Alpha, job.Beta = job.Alpha*weights, job.Beta*weights
		stretch(&job.Length, &terms.Release)
		if terms.Due != nil {
			stretch(&terms.Due.From, &terms.Due.To)
		}
		for m, length := range terms.Lengths {
			terms.Lengths[m] = max(length*times, problem.Barred)
		}
	}
	for b := range shop.Breaks {
		stretch(&shop.Breaks[b].From, &shop.Breaks[b].To)
	}
	for p, plan := range s.Plans {
		s.Plans[p] = make(Plan, len(plan))
		for m, runs := range plan {
			s.Plans[p][m] = slices.Clone(runs)
			for i := range runs {
				stretch(&s.Plans[p][m][i].Start, &s.Plans[p][m][i].End)
			}
		}
	}
	s.Model, s.Optimum = model.Presolve(shop, math.MaxInt64), s.Optimum*problem.Cost(times)*problem.Cost(weights)
}
