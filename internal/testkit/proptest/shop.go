package proptest

import (
	"context"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// BruteForceShop is for valid shops of a size that it takes.
func BruteForceShop(shop *problem.Shop) problem.Cost {
	optimum, err := verify.BruteForceShop(shop)
	if err != nil {
		panic(err)
	}
	return optimum
}

// SolveShop solves on one thread unless the options say otherwise, and ends at a work limit rather than hang.
func SolveShop(shop *problem.Shop, options solver.Options) (solver.ShopResult, error) {
	options.Threads = max(options.Threads, 1)
	if options.WorkLimit == 0 {
		options.WorkLimit = 200_000_000
	}
	return solver.SolveShop(context.Background(), shop, options)
}

// SpeltOut returns an equal shop that shares nothing with the given one, in which each job has its own due window and a
// length for each machine.
func SpeltOut(shop *problem.Shop) *problem.Shop {
	full := &problem.Shop{Jobs: slices.Clone(shop.Jobs), Machines: shop.MachineCount(), Breaks: slices.Clone(shop.Breaks)}
	for j := range shop.Jobs {
		terms := problem.Terms{Due: new(shop.DueOf(j)), Release: shop.Release(j)}
		for m := range problem.Machine(full.Machines) {
			terms.Lengths = append(terms.Lengths, shop.Length(j, m))
		}
		full.Terms = append(full.Terms, terms)
	}
	return full
}

// ShopOf reads any bytes as a valid shop, such that a small change of the bytes is a small change of it.
//
// The first six are the number of machines, the number of breaks, the shop's due window as a beginning and a width, and
// for values from 224 up the powers of two that scale times and weights. Each break then takes three: its beginning, its
// length and its machine. Each job takes seven: p, α, β, a beginning and a width of its own window, its release, and two
// bits for each machine that keep, raise or lower its length, or bar it. For the last four, 0 means none.
func ShopOf(data []byte, maxJobs int) *problem.Shop {
	s := Bytes(data)
	machines, breaks, from, width := 1+s.Next()%4, s.Next()%4, s.Next(), s.Next()
	timeShift, weightShift := max(s.Next()-224, 0)*3/2, max(s.Next()-224, 0)*3/2
	moment := func(value int64) problem.Time { return problem.Time(value%64) << timeShift }
	window := func(from, width int64) problem.Window {
		const mostOverdue = 8
		due := problem.At(moment(from) - moment(mostOverdue))
		due.To += moment(width)
		return due
	}
	shop := &problem.Shop{Machines: int(machines), Due: window(from, width)}
	for range breaks {
		stop := window(s.Next(), s.Next()%8)
		shop.Breaks = append(shop.Breaks, problem.Break{From: stop.From, To: stop.To, Machine: problem.Machine(s.Next()%(machines+1) - 1)})
	}
	for len(s) > 0 && len(shop.Jobs) < maxJobs {
		p, alpha, beta, from, width, release, unlike := s.Next(), s.Next(), s.Next(), s.Next(), s.Next(), s.Next(), s.Next()
		// The high bits are added after scaling, so that large numbers share no factor.
		job := problem.Job{
			Length: moment(p%16) + problem.Time(p>>6),
			Alpha:  problem.Weight(alpha%16<<weightShift + alpha>>6), Beta: problem.Weight(beta%16<<weightShift + beta>>6),
		}
		terms := problem.Terms{Release: moment(release)}
		if from != 0 {
			terms.Due = new(window(from, width))
		}
		for m := range machines {
			terms.Lengths = append(terms.Lengths, [...]problem.Time{job.Length, job.Length + moment(2), job.Length / 2, problem.Barred}[unlike>>(2*m)&3])
		}
		if unlike == 0 || slices.Max(terms.Lengths) == problem.Barred {
			terms.Lengths = nil
		}
		shop.Jobs, shop.Terms = append(shop.Jobs, job), append(shop.Terms, terms)
	}
	// Halving stops just inside the limits, which is where overflows would be.
	for shop.Validate() != nil {
		for j, job := range shop.Jobs {
			shop.Jobs[j].Alpha, shop.Jobs[j].Beta = job.Alpha/2, job.Beta/2
		}
	}
	return shop
}

// SeedShops are the inputs from which the fuzzer starts, in the layout of ShopOf.
func SeedShops() [][]byte {
	common := []byte{6, 7, 9, 0, 0, 0, 0, 4, 2, 5, 0, 0, 0, 0, 5, 6, 14, 0, 0, 0, 0, 3, 9, 3, 0, 0, 0, 0, 7, 3, 12, 0, 0, 0, 0}
	own := []byte{6, 7, 9, 20, 0, 0, 0, 4, 2, 5, 22, 3, 5, 0, 69, 6, 14, 2, 0, 0, 0, 3, 0, 3, 20, 0, 9, 0, 0, 3, 2, 9, 0, 4, 0}
	unlike := []byte{6, 7, 9, 0, 0, 0, 1, 4, 2, 5, 0, 0, 0, 12, 5, 6, 14, 15, 0, 0, 3, 3, 9, 0, 0, 0, 2, 36, 7, 3, 12, 0, 0, 0, 9}
	alike := slices.Repeat([]byte{3, 2, 2, 0, 0, 0, 0}, 6)
	return [][]byte{
		{},
		append([]byte{1, 0, 14, 0, 0, 0}, common...),
		append([]byte{0, 0, 14, 6, 0, 0}, common...),
		append([]byte{0, 2, 18, 0, 0, 0, 13, 3, 0, 24, 2, 0}, common...),
		append([]byte{0, 0, 8, 0, 0, 0}, own...),
		append([]byte{1, 1, 8, 0, 0, 0, 16, 4, 2}, own...),
		append([]byte{2, 1, 13, 2, 0, 0, 12, 2, 0}, unlike...),
		append([]byte{1, 1, 14, 0, 0, 0, 15, 1, 1}, alike...),
		append([]byte{1, 0, 14, 0, 232, 0}, own...),   // large times
		append([]byte{1, 0, 14, 0, 245, 255}, own...), // at the cost limit
	}
}
